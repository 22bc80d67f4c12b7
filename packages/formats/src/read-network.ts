import { buildNetwork, type NetworkDraft } from "@gnna/core/network/build-network.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { hashBytes } from "@gnna/core/run/content-hash.ts";
import { inFile, message, option, refusal } from "@gnna/core/wording.ts";
import { Ambiguity, advise } from "./ambiguity.ts";
import { type InputFile, openText, type Text } from "./bytes/open-text.ts";
import { stemOfFile } from "./bytes/unpacked.ts";
import { detectFormat } from "./detect-format.ts";
import type { Format } from "./format-names.ts";
import type { NetworkReader, Parsed } from "./networks/network-reader.ts";
import { checkNodeCosts } from "./nodes/node-costs.ts";
import type { ReadRequest } from "./read-options.ts";

const EDGE_SHEET = /^(edges|links|ties|contacts|edge ?list)$/i;
const NODE_SHEET = /^(nodes|vertices|people|attributes|node ?(list|table))$/i;

const delimited = async () => (await import("./networks/delimited.ts")).readDelimited;

const READERS: Record<Format, () => Promise<NetworkReader>> = {
  edgelist: delimited,
  matrix: delimited,
  adjlist: async () => (await import("./networks/adjacency-list.ts")).readAdjacencyList,
  mtx: async () => (await import("./networks/matrix-market.ts")).readMatrixMarket,
  pajek: async () => (await import("./networks/pajek.ts")).readPajek,
  gml: async () => (await import("./networks/gml.ts")).readGml,
  graphml: async () => (await import("./networks/graphml.ts")).readGraphml,
  gexf: async () => (await import("./networks/gexf.ts")).readGexf,
  json: async () => (await import("./networks/json.ts")).readJson,
  metis: async () => (await import("./networks/metis.ts")).readMetis,
  dimacs: async () => (await import("./networks/dimacs.ts")).readDimacs,
  dl: async () => (await import("./networks/ucinet.ts")).readUcinet,
  dot: async () => (await import("./networks/dot.ts")).readDot,
  tgf: async () => (await import("./networks/tgf.ts")).readTgf,
  lgl: async () => (await import("./networks/lgl.ts")).readLgl,
};

/** The formats that each option has a meaning for, where that is not all of them. */
const OPTION_FORMATS: Partial<Record<keyof ReadRequest, readonly string[]>> = {
  columns: ["edgelist"],
  separator: ["edgelist", "matrix", "adjlist"],
  header: ["edgelist", "matrix", "adjlist"],
  bipartite: ["edgelist", "matrix", "mtx"],
};

/** Reads a network in any format. An InputError names the file, the line and what to do. */
export async function readNetwork(
  file: InputFile,
  options: ReadRequest = {},
  givenTable?: InputFile,
): Promise<Network> {
  const { draft, reading, nodeFile } = await inFile(file.name, () =>
    readDraft(file, { ...options, hasNodeTable: givenTable !== undefined }),
  );
  // An archive of edges and nodes is its own node table, unless another is given.
  const nodeTable =
    givenTable ?? (nodeFile === undefined ? undefined : { ...file, name: `${file.name} (${nodeFile})` });
  const cost = options.cost?.of === "nodes" ? options.cost.column : undefined;
  const build = (whole: NetworkDraft, isCostChecked = false): Promise<Network> =>
    inFile(file.name, () => {
      if (cost !== undefined && !isCostChecked) checkNodeCosts(whole, cost, draft.nodeLines);
      return buildNetwork(whole);
    });
  if (!nodeTable) return { ...(await build(draft)), reading };

  const { readNodeTable, withNodeTable } = await import("./nodes/node-table.ts");
  const table = await inFile(nodeTable.name, async () =>
    readNodeTable(
      await openText(nodeTable.bytes, { encoding: options.encoding, sheet: NODE_SHEET }),
      draft.ids,
      options.idColumn,
    ),
  );
  const costName = cost?.trim().toLowerCase() ?? "";
  const hasCost = cost !== undefined && (table.columns.has(costName) || table.textColumns.has(costName));
  if (hasCost) await inFile(nodeTable.name, () => checkNodeCosts(table, cost, table.lines));
  const tableReading = {
    sha256: hashBytes(nodeTable.bytes),
    idColumn: table.idColumn,
    rows: table.ids.length,
  };
  return {
    ...(await build(withNodeTable(draft, table, nodeTable.name), hasCost)),
    reading: { ...reading, nodeTable: tableReading },
  };
}

async function parse(text: Text, options: ReadRequest): Promise<Parsed & { format: string }> {
  const isTable =
    options.columns !== undefined || options.header === false || options.separator !== undefined;
  const expected =
    options.format ??
    detectFormat(text.bytes) ??
    (isTable ? undefined : (await import("./networks/detect-lists.ts")).detectLists(text)) ??
    "edgelist";
  const { draft, layout } = (await READERS[expected]())(text, options);
  if (draft.ends.length === 0) throw refusal`[no-edges] There are no edges.`;
  return { draft, layout, format: layout?.format ?? expected };
}

async function readDraft({ bytes }: InputFile, options: ReadRequest) {
  const text = await openText(bytes, { ...options, sheet: EDGE_SHEET });
  const { draft, layout, format } = await parse(text, options).catch(async (error: unknown) => {
    if (!(error instanceof Ambiguity)) throw error;
    throw await advise(error, async (more) => (await parse(text, { ...options, ...more })).draft.ids.length);
  });
  const unused = Object.entries(OPTION_FORMATS)
    .filter(
      ([name, formats]) => options[name as keyof ReadRequest] !== undefined && !formats.includes(format),
    )
    .map(
      ([name]) =>
        message`[option-not-used] ${option(name)} is not used: it has no meaning for the ${{ format }} format.`,
    );
  const { wrappings, encoding } = text;
  if (/^utf/.test(encoding) && !/^utf/i.test(options.encoding ?? "utf"))
    unused.push(
      message`[option-not-used] ${option("encoding")} is not used for the network file, which is
        ${encoding.toUpperCase()}.`,
    );
  if (options.dateOrder && draft.reading?.time?.unit !== "dates")
    unused.push(message`[option-not-used] ${option("dateOrder")} is not used: the times are numbers.`);
  return {
    draft: { ...draft, notices: [...text.notices, ...unused, ...(draft.notices ?? [])] },
    nodeFile: text.otherFiles?.find((name) => NODE_SHEET.test(stemOfFile(name))),
    reading: { format, wrappings, encoding, ...layout, ...draft.reading, sha256: hashBytes(bytes) },
  };
}
