import { fstatSync, writeFileSync } from "node:fs";
import { InputError, messageOf } from "@gnna/core/input-error.ts";
import { type Message, words } from "@gnna/core/message.ts";
import { coded } from "@gnna/core/spelling.ts";
import { unwritable } from "@gnna/worker/write-files.ts";
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";
import { hasPrintedJson, printJson } from "./terminal/format.ts";

const BAD_INPUT = 2;
const USAGE_CODES: Record<string, string> = {
  unknownOption: "unknown-option",
  invalidArgument: "bad-option",
  conflictingOption: "conflicting-options",
  missingMandatoryOptionValue: "missing-option",
};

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
  const isUsage = error instanceof CommanderError;
  // Commander has already printed the help or the cause.
  if (isUsage && error.exitCode === 0) return;
  const failure = coded(isUsage ? usageMessage(error) : messageOf(error), "flags");
  if (!isUsage) console.error(`error: ${failure.message}`);
  if (!isUsage && process.env.GNNA_DEBUG) console.error(error);
  // A refusal may come before the flags are parsed, and a failed study after its one object.
  if (process.argv.includes("--json") && !hasPrintedJson) printJson({ error: failure });
  process.exitCode = isUsage || error instanceof InputError ? BAD_INPUT : 1;
}

function usageMessage({ code, message: text }: CommanderError): Message {
  const reason = text.startsWith("error: ") ? text.slice("error: ".length) : text;
  return { code: USAGE_CODES[code.slice("commander.".length)] ?? "bad-usage", ...words`${reason}` };
}
