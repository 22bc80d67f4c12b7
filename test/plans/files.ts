import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomEdges } from "../support/graphs.ts";

export const EDGES = randomEdges(300, 900, 1).filter(([a, b]) => a !== b);
export const SIS = ["--model", "sis", "--beta", 0.2, "--mu", 0.5];
export const QUICK = ["--iterations", 100, "--trials", 2, "--effort", 0.05];

export const lines = (rows, separator = ",") => `${rows.map((row) => row.join(separator)).join("\n")}\n`;

/** Writes net.txt, with people.csv for its 300 nodes and two isolated ones, and any other files. */
export function writeFiles(cwd, others = {}) {
  const people = Array.from({ length: 302 }, (_, id) => [id, (id * 37) % 95]);
  const files = { "net.txt": lines(EDGES, " "), "people.csv": lines([["id", "age"], ...people]), ...others };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd };
}

export const read = ({ cwd }, path) => readFileSync(join(cwd, path), "utf8");
