import { fstatSync, writeFileSync } from "node:fs";
import { InputError } from "@gnna/core/input-error.ts";
import { unwritable } from "@gnna/worker/write-files.ts";
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";

const BAD_INPUT = 2;

// Node writes to a file with one system call, and does not look at how much of it was taken.
if (fstatSync(1).isFile()) {
  process.stdout._write = (chunk, _, done) => {
    try {
      writeFileSync(1, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early; that is no failure.
  if (error.code === "EPIPE") return;
  fail(unwritable("standard output", error));
  process.exit(1);
});

createProgram().parseAsync().catch(fail);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or the cause.
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    console.error(`error: ${error instanceof Error ? error.message : error}`);
    if (process.env.GNNA_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
}
