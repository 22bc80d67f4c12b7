// The options that several benchmarks take.
import { type Command, InvalidArgumentError, Option } from "commander";
import { z } from "zod";
import type { Figures } from "./figures.ts";

/** `--only a,b`. Without it, every row runs. */
export function onlyOption(names: readonly string[]): Option {
  const known = [...new Set(names)];
  return new Option("--only <names>", `run only these, with commas between: ${known.join(", ")}`)
    .default(known, "all")
    .argParser((text) => {
      const unknown = text.split(",").find((name) => !known.includes(name));
      if (unknown === undefined) return text.split(",");
      throw new InvalidArgumentError(`"${unknown}" is not one of ${known.join(", ")}.`);
    });
}

function parser(schema: z.ZodType<number>, expected: string): (text: string) => number {
  return (text) => {
    const { success, data } = schema.safeParse(Number(text));
    if (!success) throw new InvalidArgumentError(`It must be ${expected}.`);
    return data;
  };
}

export const wholeNumber = parser(z.int().min(0), "a whole number");
export const count = parser(z.int().min(1), "a whole number from 1");
export const positive = parser(z.number().positive(), "a number above 0");

/** What a benchmark of plans passes on to gnna, whose other settings stay at their defaults. */
export type SearchFlags = { seed?: number; threads?: number };

/** Defines a benchmark of plans: `run` gets each table's rows for the networks that `--only` names. */
export function definePlanBenchmark(
  command: Command,
  tables: Figures[][],
  run: (flags: SearchFlags, ...tables: Figures[][]) => void,
): void {
  command
    .addOption(onlyOption(tables.flat().map(({ network }) => network)))
    .option("--seed <number>", "gnna's seed", wholeNumber)
    .option("--threads <count>", "gnna's threads, which change no plan", count)
    .action(({ only, ...flags }: SearchFlags & { only: string[] }) =>
      run(flags, ...tables.map((rows) => rows.filter(({ network }) => only.includes(network)))),
    );
}
