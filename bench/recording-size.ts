// Time and memory against a recording's rows: reading, smoothing, a ranking's plan and the check on held-out days.
import { appendFileSync } from "node:fs";
import { randomStream } from "@gnna/core/numeric/random.ts";
import type { Command } from "commander";
import { onlyOption } from "./shared/options.ts";
import { newFile, optimize } from "./shared/run.ts";
import {
  formatMegabytes,
  formatSeconds,
  formatWhole,
  printHeader,
  printMachine,
  printRow,
} from "./shared/table.ts";

const ROWS_PER_PERSON = 200;
const CLASS_SIZE = 25;
const DAYS = 10;
const ROWS: Record<string, number> = { "1m": 1e6, "10m": 1e7 };
const READING = { "time-column": "time", "edge-weight": "count" };
const PLAN = {
  model: "outbreak",
  beta: 0.002,
  mu: 0.25,
  budget: "10%",
  method: "reach",
  runs: 200,
  threads: 1,
};

export function define(command: Command): void {
  command.addOption(onlyOption(Object.keys(ROWS))).action(run);
}

/** People meet three friends most, then their class, and now and then anybody. */
function writeRecording(rows: number): string {
  const file = newFile("recording.csv", "time,a,b\n");
  const random = randomStream("recording");
  const below = (bound: number) => Math.floor(random() * bound);
  const people = rows / ROWS_PER_PERSON;
  for (let day = 0; day < DAYS; day++) {
    const lines = Array.from({ length: rows / DAYS }, () => {
      const [a, kind] = [below(people), random()];
      const classmate = (a + 1 + below(kind < 0.8 ? 3 : CLASS_SIZE - 1)) % CLASS_SIZE;
      const b = kind < 0.98 ? a - (a % CLASS_SIZE) + classmate : (a + 1 + below(people - 1)) % people;
      return `${day * 86_400 + 32_400 + 20 * below(1440)},${a},${b}\n`;
    });
    appendFileSync(file, lines.join(""));
  }
  return file;
}

function run({ only }: { only: string[] }): void {
  printMachine();
  printHeader("Rows", "People", "Time", "Peak memory");
  for (const rows of only.map((name) => ROWS[name])) {
    const { seconds, megabytes } = optimize(writeRecording(rows), { ...READING, ...PLAN });
    printRow(
      ...[rows, rows / ROWS_PER_PERSON].map(formatWhole),
      formatSeconds(seconds),
      formatMegabytes(megabytes),
    );
  }
}
