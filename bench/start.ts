// The time that `gnna --help` takes, beside Node's own start.
import type { Command } from "commander";
import { CLI, timeProcess } from "./shared/run.ts";
import { median } from "./shared/summary.ts";
import { formatSeconds, printMachine } from "./shared/table.ts";

const REPEATS = 21;

function typicalTime(...args: string[]): string {
  return formatSeconds(
    median(Array.from({ length: REPEATS }, () => timeProcess(process.execPath, args).seconds)),
  );
}

export function define(command: Command): void {
  command.action(() => {
    printMachine();
    console.log(`gnna --help: ${typicalTime(CLI, "--help")}. Node alone: ${typicalTime("--eval", "0")}.`);
  });
}
