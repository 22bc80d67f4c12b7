// What a downloaded or prepared file must be. checksums.csv was computed from the files that the manual's figures
// were measured on, but for contact, which is another draw.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { z } from "zod";
import { readEdgeList } from "./edges.ts";

const ROUNDS = 6;

const checksumSchema = z.strictObject({
  file: z.string(),
  kind: z.enum(["sha256", "fingerprint"]),
  value: z.hash("sha256"),
});
export type Checksum = z.infer<typeof checksumSchema>;

export function readChecksums(): Checksum[] {
  const table = readFileSync(new URL("checksums.csv", import.meta.url));
  return z.array(checksumSchema).parse(parse(table, { columns: true }));
}

export const sha256 = (content: string | Uint8Array): string =>
  createHash("sha256").update(content).digest("hex");

/**
 * A hash of an edge list that no renumbering changes, by colour refinement (Weisfeiler and Leman): in each round
 * a node adds its neighbours' scrambled colours to its own. It tells networks apart, but is no proof against forgery.
 */
export function fingerprint(edgeList: string | Buffer): string {
  const edges = readEdgeList(edgeList.toString());
  const nodes = [...new Set(edges.flat())];
  const colours = new Int32Array(1 + nodes.reduce((a, b) => Math.max(a, b), 0)).fill(1);
  for (let round = 0; round < ROUNDS; round++) {
    const scrambled = colours.map((colour) => Math.imul(colour ^ (colour >>> 15), 0x2c1b3c6d));
    for (const [a, b] of edges) {
      colours[a] += scrambled[b];
      colours[b] += scrambled[a];
    }
  }
  return sha256(
    Int32Array.from(nodes, (node) => colours[node])
      .sort()
      .join(),
  );
}

export function verify({ file, kind, value }: Checksum, content: string | Buffer): void {
  const found = { sha256, fingerprint }[kind](content);
  if (found !== value) throw new Error(`${file} is refused: its ${kind} is ${found}, not ${value}.`);
}
