import { InputError } from "@gnna/core/input-error.ts";
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";

const BAD_INPUT = 2;

// A reader such as `head` may close the pipe early; that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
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
