import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomStream } from "@gnna/core/numeric/random.ts";

/** Writes an edge list with hubs and leaves, and three edges for each node. */
export function writeNetwork(folder: string, nodes: number): string {
  const random = randomStream("cluster network", nodes);
  const end = (skew: number) => Math.floor(nodes * random() ** skew);
  const file = join(folder, "network.txt");
  writeFileSync(file, Array.from({ length: 3 * nodes }, () => `${end(2)} ${end(1)}\n`).join(""));
  return file;
}

export function saveStudy(folder: string, study: object): string {
  const file = join(folder, "study.json");
  writeFileSync(file, JSON.stringify(study));
  return file;
}

/** A hash of each file of a study's folder, but for the checkpoints. */
export function resultsIn(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => !name.startsWith("checkpoints") && statSync(join(folder, name)).isFile())
    .sort();
  const hash = (name: string) =>
    createHash("sha256")
      .update(readFileSync(join(folder, name)))
      .digest("hex");
  return Object.fromEntries(files.map((name) => [name, hash(name)]));
}
