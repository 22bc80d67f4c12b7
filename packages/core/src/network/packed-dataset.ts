// A dataset as one versioned buffer, which threads share and the cluster names by its hash:
//   magic, version, nodes, edges, bytes of names (five uint32) | column names as JSON |
//   padding to 8 | columns (float64) | offsets, neighbors (int32). All little-endian.
import { z } from "zod";
import type { Graph } from "./graph.ts";
import type { Dataset } from "./network.ts";

const MAGIC = 0x616e6e67;
const FORMAT_VERSION = 1;
const HEADER_BYTES = 20;

function layout(nodeCount: number, edgeCount: number, nameBytes: number, columnCount: number) {
  const columns = Math.ceil((HEADER_BYTES + nameBytes) / 8) * 8;
  const offsets = columns + 8 * nodeCount * columnCount;
  const neighbors = offsets + 4 * (nodeCount + 1);
  return { columns, offsets, neighbors, size: neighbors + 8 * edgeCount };
}

/** Equal datasets give equal bytes. They lie in shared memory, so passing them to a thread copies nothing. */
export function packDataset({ graph, columns }: Dataset): Uint8Array {
  const { nodeCount, edgeCount } = graph;
  const sorted = [...columns].sort(([a], [b]) => (a < b ? -1 : 1));
  const names = new TextEncoder().encode(JSON.stringify(sorted.map(([name]) => name)));
  const at = layout(nodeCount, edgeCount, names.length, sorted.length);
  const buffer = new SharedArrayBuffer(at.size);
  new Uint32Array(buffer, 0, 5).set([MAGIC, FORMAT_VERSION, nodeCount, edgeCount, names.length]);
  new Uint8Array(buffer, HEADER_BYTES).set(names);
  for (const [index, [, values]] of sorted.entries()) {
    new Float64Array(buffer, at.columns + 8 * nodeCount * index, nodeCount).set(values);
  }
  new Int32Array(buffer, at.offsets).set(graph.offsets);
  new Int32Array(buffer, at.neighbors).set(graph.neighbors);
  return new Uint8Array(buffer);
}

/** Throws unless the bytes hold a well-formed graph: kernels trust what this returns. */
export function unpackDataset(packed: Uint8Array): Dataset {
  const { buffer, byteOffset: base } = packed.byteOffset % 8 === 0 ? packed : new Uint8Array(packed);
  if (packed.length < HEADER_BYTES) throw corrupt("it has no header");
  const [magic, version, nodeCount, edgeCount, nameBytes] = new Uint32Array(buffer, base, 5);
  if (magic !== MAGIC) throw corrupt("it is not a gnna network");
  if (version !== FORMAT_VERSION) throw corrupt(`its format version is ${version}, not ${FORMAT_VERSION}`);
  const names = readNames(new Uint8Array(packed.subarray(HEADER_BYTES, HEADER_BYTES + nameBytes)));
  const at = layout(nodeCount, edgeCount, nameBytes, names.length);
  if (at.size !== packed.length) throw corrupt(`it has ${packed.length} bytes, not ${at.size}`);
  const offsets = new Int32Array(buffer, base + at.offsets, nodeCount + 1);
  const neighbors = new Int32Array(buffer, base + at.neighbors, 2 * edgeCount);
  const graph = { nodeCount, edgeCount, offsets, neighbors };
  checkRows(graph);
  const column = (index: number) =>
    new Float64Array(buffer, base + at.columns + 8 * nodeCount * index, nodeCount);
  return { graph, columns: new Map(names.map((name, index) => [name, column(index)])) };
}

function readNames(bytes: Uint8Array): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(new TextDecoder().decode(bytes)));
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

function corrupt(reason: string): Error {
  return new Error(`The packed network is corrupt: ${reason}.`);
}
