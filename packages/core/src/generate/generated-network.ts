import { refusal } from "../wording.ts";

/** A network on the nodes 0 to nodeCount − 1, kept as flat arrays so that millions of edges fit. */
export interface GeneratedNetwork {
  readonly nodeCount: number;
  /** Two nodes for each edge, the lower first. Edges ascend and never repeat. */
  readonly ends: Int32Array;
  readonly columns: ReadonlyMap<string, Float64Array>;
}

const MAX_EDGES = 50_000_000;

/** Refuses, before any work, a network that would not fit in memory. */
export function checkEdgeCount(size: number, meanDegree: number): void {
  const edges = Math.round((size * meanDegree) / 2);
  if (edges <= MAX_EDGES) return;
  throw refusal`[over-limit] This network would have about ${{ edges }} edges, and the limit is
    ${{ limit: MAX_EDGES }}. Ask for fewer nodes or a lower degree.`;
}

/** Six digits keep files short. Rounding at the source makes a file hold exactly what was generated. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

/** Collects edges, dropping self-loops and repeats. */
export class EdgeCollector {
  private keys = new Float64Array(1024);
  private count = 0;

  constructor(private readonly nodeCount: number) {}

  add(a: number, b: number): void {
    if (a === b) return;
    if (this.count === this.keys.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.keys);
      this.keys = larger;
    }
    this.keys[this.count++] = Math.min(a, b) * this.nodeCount + Math.max(a, b);
  }

  finish(columns: GeneratedNetwork["columns"] = new Map()): GeneratedNetwork {
    const { nodeCount } = this;
    const keys = this.keys.subarray(0, this.count).sort();
    const ends = new Int32Array(2 * keys.length);
    let filled = 0;
    for (let at = 0; at < keys.length; at++) {
      if (at > 0 && keys[at] === keys[at - 1]) continue;
      ends[filled++] = Math.floor(keys[at] / nodeCount);
      ends[filled++] = keys[at] % nodeCount;
    }
    return { nodeCount, ends: ends.subarray(0, filled), columns };
  }
}
