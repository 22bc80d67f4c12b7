// What a front end gives to this package, which has no threads, disk or network of its own, and what it gets back.
import type { RunOptions } from "@gnna/core/run/run-context.ts";
import type { InputFile } from "@gnna/formats/bytes/open-text.ts";

export { MemoryStore } from "@gnna/core/run/store.ts";

/** Where tasks run and checkpoints are kept. */
export type Runtime = Pick<RunOptions, "executor" | "store" | "signal" | "onProgress">;

/** The bytes of a file that the user names. It rejects with an InputError if there are none. */
export type ReadFile = (path: string) => Promise<InputFile>;

/** By their paths in a folder, in the order in which to write them. The last marks a whole set. */
export type Files = Iterable<readonly [name: string, content: string]>;
