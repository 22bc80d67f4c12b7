// Small study files for tests.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { randomEdges } from "./graphs.ts";

const SMALL_STUDY = {
  networks: [{ file: "town.txt", nodes: "people.csv" }],
  models: [{ model: "sis", beta: 0.2, mu: 0.5 }],
  budgets: [5, "10%"],
  methods: ["gnna", "degree"],
  iterations: 40,
  trials: 2,
};

/** Writes town.txt, people.csv (with ages) and study.json, which is SMALL_STUDY with changes. Returns its path. */
export function writeStudy(folder, changes = {}, nodeCount = 120) {
  const edges = randomEdges(nodeCount, 3 * nodeCount, 1).filter(([a, b]) => a !== b);
  writeFileSync(join(folder, "town.txt"), edges.map((edge) => `${edge.join(" ")}\n`).join(""));
  const people = Array.from({ length: nodeCount }, (_, id) => `${id},${(id * 37) % 100}\n`);
  writeFileSync(join(folder, "people.csv"), `id,age\n${people.join("")}`);
  writeFileSync(join(folder, "study.json"), JSON.stringify({ ...SMALL_STUDY, ...changes }, null, 2));
  return join(folder, "study.json");
}

export function readRows(...path) {
  return parse(readFileSync(join(...path)), { columns: true });
}
