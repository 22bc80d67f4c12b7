import { readItems } from "@gnna/api/problem/source.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import type { ReadPlan } from "@gnna/formats/read-plan.ts";
import { loadFile } from "./load-file.ts";

/** Reads a list of nodes or edges. Of the options, only the encoding applies to a plan. */
export async function loadPlan(
  path: string,
  network: Network,
  read: Pick<ReadOptions, "encoding"> = {},
): Promise<ReadPlan> {
  return readItems({ readFile: loadFile, read }, path, network);
}
