// The entry point of each pool thread. It runs thread.ts from cached code.
import { builtFile } from "./built-file.ts";
import { CodeCache } from "./code-cache.ts";
import type * as Thread from "./thread.ts";

const cache = new CodeCache("thread");
const thread = cache.load(builtFile("thread-main.cjs")) as typeof Thread;
// A thread gets no notice of its end.
cache.save();

export const { ready } = thread;
export default thread.default;
