import { fileSource, type LoadedNetwork, type Source } from "@gnna/api/problem/source.ts";
import { noticeFields } from "@gnna/core/spelling.ts";

import type { ReadRequest } from "@gnna/formats/read-options.ts";
import { loadFile } from "./load-file.ts";

/**
 * Reads a network file ("-" is standard input), and the node table that `options.nodes` names. All that was
 * merged, dropped or ignored is in the network's `notices`. Throws an InputError for a file it cannot read.
 */
export async function loadNetwork(path: string, options: ReadRequest = {}): Promise<LoadedNetwork> {
  const network = await sourceOf(path, options).network();
  return { ...network, ...noticeFields(network.notices, "options") };
}

/** For the command. */
export function sourceOf(path: string, options: ReadRequest): Source {
  return { ...fileSource(loadFile, path, options), spelling: "flags" };
}
