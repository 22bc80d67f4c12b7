// Exports, commands and flags are promises. The fixture may gain lines, but never lose one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createProgram } from "@gnna/cli/program.ts";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.ts";

function surfaceOf(command, path) {
  const usage = [path, ...command.registeredArguments.map((argument) => `<${argument.name()}>`)].join(" ");
  return [
    usage,
    ...command.options.map(({ long, required, envVar }) =>
      [path, long, required && "VALUE", envVar].filter(Boolean).join(" "),
    ),
    ...command.commands.flatMap((child) => surfaceOf(child, `${path} ${child.name()}`)),
  ];
}

test("the commands and flags are the promised ones", async () => {
  const surface = surfaceOf(createProgram(), "gnna").sort();
  await expect(`${surface.join("\n")}\n`).toMatchFileSnapshot("fixtures/command-line.txt");
});

test("the library exports the promised names", async () => {
  expect(Object.keys(await import("../dist/index.js")).sort()).toEqual([
    "InputError",
    "evaluate",
    "loadNetwork",
    "optimize",
    "report",
    "sweep",
  ]);
  const exported = readFileSync(join(ROOT, "dist/index.d.ts"), "utf8").match(/^export \{(.*)\}/m)[1];
  expect([...exported.matchAll(/type (?:\w+ as )?(\w+)/g)].map(([, name]) => name).sort()).toEqual([
    "EvaluateOptions",
    "Evaluation",
    "Network",
    "OptimizeOptions",
    "PlanResult",
    "Progress",
    "ReadOptions",
    "StudyResult",
    "SweepOptions",
  ]);
});
