import { fileSource, type Source } from "@gnna/api/problem/source.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { ReadRequest } from "@gnna/formats/read-options.ts";
import { loadFile } from "./load-file.ts";

/**
 * Reads a network file ("-" is standard input), and the node table that `options.nodes` names. All that was
 * merged, dropped or ignored is in the network's `notices`. Throws an InputError for a file it cannot read.
 */
export async function loadNetwork(path: string, options: ReadRequest = {}): Promise<Network> {
  return sourceOf(path, options).network();
}

export function sourceOf(path: string, options: ReadRequest): Source {
  return fileSource(loadFile, path, options);
}
