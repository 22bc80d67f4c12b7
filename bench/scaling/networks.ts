import { resolve } from "node:path";
import { writeNetwork } from "../../test/support/study-files.ts";

const NETWORKS = {
  condmat: { file: "condmat.txt", nodes: 21_363 },
  dblp: { file: "dblp.txt.gz", nodes: 317_080 },
};

/** The path of the real network, or without GNNA_DATA of a random one with about as many nodes. */
export function benchNetwork(name: keyof typeof NETWORKS, folder: string): string {
  const { file, nodes } = NETWORKS[name];
  if (process.env.GNNA_DATA) return resolve(process.env.GNNA_DATA, "data/networks", file);
  console.log(`GNNA_DATA is not set, so a random network stands in for ${name}.`);
  return writeNetwork(folder, nodes);
}
