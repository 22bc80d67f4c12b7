// A dataset as one versioned buffer, which threads share and the cluster names by its hash:
//   magic, version, nodes, edges, bytes of names (five uint32) | column names as JSON | padding to 8 |
//   node columns, edge columns, a recording's times and weights (float64) |
//   offsets, neighbors, a recording's edges (int32). All little-endian.
// Version 1 has no edge columns or recording, and its names are one list. It is still written wherever it is enough,
// because checkpoints name a dataset by the hash of these bytes.
import { z } from "zod";
import type { Graph } from "./graph.ts";
import type { Dataset, Recording } from "./network.ts";

const MAGIC = 0x616e6e67;
const LATEST_VERSION = 2;
const HEADER_BYTES = 20;

const namesSchema = z.strictObject({
  nodes: z.array(z.string()),
  edges: z.array(z.string()),
  recording: z.strictObject({ rows: z.int().min(0), weighted: z.boolean() }).optional(),
});
type Names = z.infer<typeof namesSchema>;

function layout(nodeCount: number, edgeCount: number, nameBytes: number, names: Names) {
  const nodeColumns = Math.ceil((HEADER_BYTES + nameBytes) / 8) * 8;
  const edgeColumns = nodeColumns + 8 * nodeCount * names.nodes.length;
  const { rows = 0, weighted = false } = names.recording ?? {};
  const times = edgeColumns + 8 * edgeCount * names.edges.length;
  const offsets = times + 8 * rows * (weighted ? 2 : 1);
  const neighbors = offsets + 4 * (nodeCount + 1);
  const contacts = neighbors + 8 * edgeCount;
  return { nodeColumns, edgeColumns, times, offsets, neighbors, contacts, size: contacts + 4 * rows };
}

/** Equal datasets give equal bytes. They lie in shared memory if there is any, so that no thread needs a copy. */
export function packDataset({ graph, columns, edgeColumns = new Map(), recording }: Dataset): Uint8Array {
  const { nodeCount, edgeCount } = graph;
  const names: Names = {
    nodes: [...columns.keys()].sort(),
    edges: [...edgeColumns.keys()].sort(),
    recording: recording && { rows: recording.edges.length, weighted: recording.weights !== undefined },
  };
  const version = edgeColumns.size > 0 || recording ? 2 : 1;
  const text = new TextEncoder().encode(JSON.stringify(version === 1 ? names.nodes : names));
  const at = layout(nodeCount, edgeCount, text.length, names);
  const buffer = new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(at.size);
  new Uint32Array(buffer, 0, 5).set([MAGIC, version, nodeCount, edgeCount, text.length]);
  new Uint8Array(buffer, HEADER_BYTES).set(text);
  const all = [
    ...names.nodes.map((name) => columns.get(name)),
    ...names.edges.map((name) => edgeColumns.get(name)),
    ...[recording?.times, recording?.weights].filter(Boolean),
  ];
  let filled = at.nodeColumns;
  for (const values of all as Float64Array[]) {
    new Float64Array(buffer, filled, values.length).set(values);
    filled += values.byteLength;
  }
  new Int32Array(buffer, at.offsets).set(graph.offsets);
  new Int32Array(buffer, at.neighbors).set(graph.neighbors);
  if (recording) new Int32Array(buffer, at.contacts).set(recording.edges);
  return new Uint8Array(buffer);
}

/** Throws unless the bytes hold a well-formed graph: kernels trust what this returns. `isOwn` if this process packed them. */
export function unpackDataset(packed: Uint8Array, isOwn = false): Dataset {
  const { buffer, byteOffset: base } = packed.byteOffset % 8 === 0 ? packed : new Uint8Array(packed);
  if (packed.length < HEADER_BYTES) throw corrupt("it has no header");
  const [magic, version, nodeCount, edgeCount, nameBytes] = new Uint32Array(buffer, base, 5);
  if (magic !== MAGIC) throw corrupt("it is not a gnna network");
  if (version < 1 || version > LATEST_VERSION) throw corrupt(`its format version, ${version}, is unknown`);
  const names = readNames(new Uint8Array(packed.subarray(HEADER_BYTES, HEADER_BYTES + nameBytes)), version);
  const at = layout(nodeCount, edgeCount, nameBytes, names);
  if (at.size !== packed.length) throw corrupt(`it has ${packed.length} bytes, not ${at.size}`);
  const offsets = new Int32Array(buffer, base + at.offsets, nodeCount + 1);
  const neighbors = new Int32Array(buffer, base + at.neighbors, 2 * edgeCount);
  const graph = { nodeCount, edgeCount, offsets, neighbors };
  if (!isOwn) checkRows(graph);
  const columnsAt = (start: number, length: number, list: string[]) =>
    new Map(list.map((name, at) => [name, new Float64Array(buffer, base + start + 8 * length * at, length)]));
  const { rows = 0, weighted = false } = names.recording ?? {};
  const recording: Recording | undefined = names.recording && {
    edges: new Int32Array(buffer, base + at.contacts, rows),
    times: new Float64Array(buffer, base + at.times, rows),
    ...(weighted && { weights: new Float64Array(buffer, base + at.times + 8 * rows, rows) }),
  };
  if (recording) checkRecording(recording, edgeCount);
  return {
    graph,
    columns: columnsAt(at.nodeColumns, nodeCount, names.nodes),
    ...(names.edges.length > 0 && { edgeColumns: columnsAt(at.edgeColumns, edgeCount, names.edges) }),
    ...(recording && { recording }),
  };
}

function readNames(bytes: Uint8Array, version: number): Names {
  try {
    const names = JSON.parse(new TextDecoder().decode(bytes));
    return namesSchema.parse(version === 1 ? { nodes: names, edges: [] } : names);
  } catch {
    throw corrupt("its column names are unreadable");
  }
}

function checkRows({ nodeCount, offsets, neighbors }: Graph): void {
  if (offsets[0] !== 0 || offsets[nodeCount] !== neighbors.length) throw corrupt("its rows do not add up");
  for (let node = 0, previous = nodeCount; node < nodeCount; node++) {
    const degree = offsets[node + 1] - offsets[node];
    if (degree < 0 || degree > previous) throw corrupt("its nodes are not in order of degree");
    previous = degree;
  }
  // With ascending rows, each edge's mirror image is the next unread slot of the other end's row.
  const mirror = offsets.slice();
  for (let node = 0; node < nodeCount; node++) {
    for (let slot = offsets[node], previous = -1; slot < offsets[node + 1]; slot++) {
      const other = neighbors[slot];
      const inOrder = other > previous && other < nodeCount && other !== node;
      if (!inOrder || mirror[other] >= offsets[other + 1] || neighbors[mirror[other]++] !== node) {
        throw corrupt(`the edges of node ${node} are inconsistent`);
      }
      previous = other;
    }
  }
}

function checkRecording({ edges, times, weights }: Recording, edgeCount: number): void {
  for (let row = 0; row < edges.length; row++) {
    const weight = weights ? weights[row] : 1;
    const isSound =
      edges[row] >= 0 && edges[row] < edgeCount && weight >= 0 && Number.isFinite(times[row] + weight);
    const step = row === 0 ? 0 : times[row] - times[row - 1] || edges[row] - edges[row - 1];
    if (!isSound || step < 0)
      throw corrupt(`contact ${row} of its recording is out of range or out of order`);
  }
}

function corrupt(reason: string): Error {
  return new Error(`The packed network is corrupt: ${reason}.`);
}
