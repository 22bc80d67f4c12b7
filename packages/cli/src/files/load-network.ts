import type { ReadOptions } from "@gnna/core/formats/read-options.ts";
import { buildNetwork } from "@gnna/core/network/build-network.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { loadRows } from "./load-bytes.ts";

/** Reads a network file ("-" is standard input), and the node table that `options.nodes` names. */
export async function loadNetwork(path: string, options: ReadOptions = {}): Promise<Network> {
  const index = new Map<string, number>();
  const intern = (id: string) => index.get(id) ?? index.set(id, index.size).size - 1;
  const [header = [], ...table] = options.nodes ? await loadRows(options.nodes) : [];
  for (const [id] of table) intern(id);
  const rows = (await loadRows(path)).filter(([first]) => first !== "source");
  const ends = Int32Array.from(rows.flatMap(([a, b]) => [intern(a), intern(b)]));
  const column = (at: number) => Float64Array.from(index.values(), (node) => Number(table[node]?.[at]));
  const columns = new Map(header.slice(1).map((name, at) => [name, column(at + 1)]));
  return buildNetwork({ ids: [...index.keys()], ends, columns });
}
