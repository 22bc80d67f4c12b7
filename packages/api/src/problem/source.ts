// Where a problem's network comes from. What is read of it depends on the problem, so it is read on request.

import { edgeWeightsOf, type Network } from "@gnna/core/network/network.ts";
import { noticesIn, type Spelling } from "@gnna/core/spelling.ts";
import { type Coded, message, option, refusal } from "@gnna/core/wording.ts";
import { networkFromGraphology } from "@gnna/formats/graphology.ts";
import { readNetwork } from "@gnna/formats/read-network.ts";
import { type ReadOptions, type ReadRequest, readOptionsSchema } from "@gnna/formats/read-options.ts";
import type { AbstractGraph } from "graphology-types";
import type { ReadFile } from "../surroundings.ts";

/** How to get at the other files that options name, such as a plan or a list of first cases. */
export interface OtherFiles {
  readonly readFile: ReadFile;
  readonly read?: ReadOptions;
}

export interface Source extends OtherFiles {
  readonly path?: string;
  /** Of the notices in results. By default, the library's options. */
  readonly spelling?: Spelling;
  network(more?: ReadRequest): Promise<Network>;
}

/** Loads the files at most once, since a pipe cannot be read twice. */
export function fileSource(readFile: ReadFile, path: string, read: ReadRequest = {}): Source {
  const load = async () => ({
    file: await readFile(path),
    nodeTable: read.nodes === undefined ? undefined : await readFile(read.nodes),
  });
  let loading: ReturnType<typeof load> | undefined;
  const unknown = Object.keys(read).filter((key) => !(key in readOptionsSchema.shape) && key !== "cost");
  const unused = unknown.map(
    (key) =>
      message`[unknown-option] ${{ name: key }} is not used: there is no such option for reading a network.`,
  );
  return {
    path,
    read,
    readFile,
    async network(more) {
      const options = { ...read, ...more };
      checkReadOptions(options);
      loading ??= load();
      const { file, nodeTable } = await loading;
      const network = await readNetwork(file, options, nodeTable);
      return { ...network, notices: [...unused, ...network.notices] };
    },
  };
}

function checkReadOptions(options: ReadOptions): void {
  if (options.idColumn !== undefined && options.nodes === undefined)
    throw refusal`[option-needs-another] ${option("idColumn")} picks a column of the node table, so it needs
      ${option("nodes")}.`;
  if ((options.timeUnit ?? options.dateOrder) !== undefined && options.timeColumn === undefined)
    throw refusal`[option-needs-another] ${option(options.timeUnit ? "timeUnit" : "dateOrder")} describes times,
      so it needs ${option("timeColumn")}.`;
}

/** A network as the library hands it out, with its notices in words. */
export type LoadedNetwork = Omit<Network, "notices"> & {
  readonly notices: readonly string[];
  readonly codedNotices?: readonly Coded[];
};

/** A graphology graph, or a network that has been read. */
export function graphSource(
  readFile: ReadFile,
  input: AbstractGraph | LoadedNetwork,
  edgeWeight?: string,
): Source {
  // Not instanceof: the caller may have another copy of graphology.
  if (typeof input === "object" && input !== null) {
    if ("forEachNode" in input) {
      const read = edgeWeight === undefined ? undefined : { edgeWeight };
      return { readFile, read, network: async (more) => networkFromGraphology(input, { ...read, ...more }) };
    }
    if ("ids" in input && "graph" in input) {
      if (edgeWeight !== undefined && !edgeWeightsOf(input))
        throw refusal`[loaded-without-weights] This network was loaded without weights. Give
          ${option("edgeWeight")} to loadNetwork.`;
      const loaded = input.reading?.weight?.column ?? "count";
      const isOther = edgeWeight !== undefined && edgeWeight.toLowerCase() !== loaded.toLowerCase();
      const unused = isOther
        ? [
            message`[option-not-used] ${option("edgeWeight")} is not used: the network was loaded with the
              weights ${{ loaded }}.`,
          ]
        : [];
      return { readFile, network: async () => ({ ...input, notices: [...noticesIn(input), ...unused] }) };
    }
  }
  throw refusal`[not-a-network] The network must be a graphology graph, or what loadNetwork resolves to.`;
}

/** Reads a list of nodes or edges. Of the read options, only the encoding applies to it. */
export async function readItems(files: OtherFiles, path: string, network: Network, noun?: string) {
  const { readPlan } = await import("@gnna/formats/read-plan.ts");
  const file = await files.readFile(path);
  return { ...(await readPlan(file, network, files.read?.encoding, noun)), fileName: file.name };
}
