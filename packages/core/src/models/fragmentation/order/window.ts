// A window of an order as a small graph, which kernels/sift.ts anneals. The items before the window are gone,
// and each component of what remains after it shrinks to one vertex.
import { perProblem } from "../../../problem/per-problem.ts";
import type { Problem } from "../../../problem/problem.ts";
import { each, Kernel, LATER, zeros } from "../../../wasm/kernel.ts";
import { EXPONENTIAL } from "../anneal/xorshift.ts";
import type { Regrowth } from "../regrowth.ts";
import type { OrderGoal } from "./area.ts";
import code, { type Boundary } from "./generated/sift.ts";

const NONE = -1;

class Window {
  private readonly kernel: Kernel<Boundary>;
  /** The vertex of each item of the window, and of each root of a component. */
  private readonly vertexOfItem: Int32Array;
  private readonly vertexOfRoot: Int32Array;
  /** For each root, how many of the window's items touch its component. */
  private readonly touches: Int32Array;
  private items: Int32Array = new Int32Array(0);

  constructor(private readonly problem: Problem) {
    const { nodeCount, edgeCount } = problem.graph;
    const itemCount = problem.allowed.length;
    this.vertexOfItem = new Int32Array(itemCount).fill(NONE);
    this.vertexOfRoot = new Int32Array(nodeCount).fill(NONE);
    this.touches = new Int32Array(nodeCount);
    const perVertex = zeros(4 * (itemCount + nodeCount + 1));
    this.kernel = new Kernel(code, {
      ...each(["offsets", "weights", "parents", "firstParents", "sizes", "marks"], perVertex),
      ...each(["ownPairs", "costs", "order", "trial", "without", "within"], zeros(8 * (itemCount + 1))),
      neighbors: zeros(16 * edgeCount),
      quantiles: EXPONENTIAL,
      ...each(["itemCount", "vertexCount", "lastValue", "countsPairs", "budget", "until"], LATER),
      randomState: LATER,
    });
  }

  /** `regrowth` has put back all that comes after the items. Returns the work of one move. */
  load(items: Int32Array, regrowth: Regrowth, { measure, budget, until }: OrderGoal): number {
    const { kernel, problem, vertexOfItem, vertexOfRoot, touches } = this;
    const { graph, target } = problem;
    const { around, sizes } = regrowth;
    this.items = items;

    const roots: number[] = [];
    for (let vertex = 0; vertex < items.length; vertex++) {
      vertexOfItem[items[vertex]] = vertex;
      for (let at = regrowth.findAround(items[vertex]) - 1; at >= 0; at--) {
        if (touches[around[at]]++ === 0) roots.push(around[at]);
      }
    }
    const shared = roots.filter((root) => touches[root] > 1);
    const vertexCount = items.length + shared.length;
    const weights = kernel.view(Int32Array, "weights", vertexCount);
    const offsets = kernel.view(Int32Array, "offsets", vertexCount + 1);
    const neighbors = kernel.view(Int32Array, "neighbors", 4 * graph.edgeCount);
    const order = kernel.view(Int32Array, "order", items.length);
    const ownPairs = kernel.view(Float64Array, "ownPairs", items.length);
    const costs = kernel.view(Float64Array, "costs", items.length);
    for (const [at, root] of shared.entries()) vertexOfRoot[root] = items.length + at;

    // The items' rows. A component that only one item touches counts as part of that item.
    let filled = 0;
    for (let vertex = 0; vertex < items.length; vertex++) {
      const item = items[vertex];
      order[vertex] = vertex;
      costs[vertex] = problem.costs?.[item] ?? 1;
      weights[vertex] = regrowth.ownSize;
      ownPairs[vertex] = 0;
      for (let at = regrowth.findAround(item) - 1; at >= 0; at--) {
        const root = around[at];
        if (touches[root] > 1) neighbors[filled++] = vertexOfRoot[root];
        else {
          ownPairs[vertex] += weights[vertex] * sizes[root];
          weights[vertex] += sizes[root];
        }
      }
      if (target === "nodes") {
        for (let slot = graph.offsets[item]; slot < graph.offsets[item + 1]; slot++) {
          const other = vertexOfItem[graph.neighbors[slot]];
          if (other !== NONE) neighbors[filled++] = other;
        }
      }
      offsets[vertex + 1] = filled;
    }

    // The components' rows, each filled from its end.
    const ends = new Int32Array(shared.length);
    for (const [at, root] of shared.entries()) {
      const vertex = items.length + at;
      weights[vertex] = sizes[root];
      ends[at] = offsets[vertex + 1] = offsets[vertex] + touches[root];
    }
    for (let vertex = 0; vertex < items.length; vertex++) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        if (neighbors[slot] >= items.length) neighbors[--ends[neighbors[slot] - items.length]] = vertex;
      }
    }

    for (const root of roots) touches[root] = 0;
    for (const item of items) vertexOfItem[item] = NONE;
    kernel.set({ itemCount: items.length, vertexCount, budget, until });
    kernel.set({ lastValue: regrowth[measure], countsPairs: measure === "pairs" });
    // The constants are the rough times of a move's fixed part and of an item's, counted in links.
    return 30 + 4 * items.length + filled;
  }

  /** Reorders the loaded items in place. */
  anneal(moves: number, temperature: number, randomState: number): void {
    const { kernel, items } = this;
    kernel.set({ randomState });
    kernel.call.anneal(moves, temperature);
    items.set(kernel.view(Int32Array, "order", items.length).map((vertex) => items[vertex]));
  }
}

export const windowFor = perProblem((problem) => new Window(problem));
