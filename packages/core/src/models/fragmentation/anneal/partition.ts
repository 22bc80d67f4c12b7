// Annealing moves for an edge plan. The nodes are partitioned, and the plan is the links between parts.
//
// A round is a V-cycle, as in multilevel graph partitioning. It offers every node a move to another part,
// contracts nodes of the same part into small clusters, and offers the clusters the same. That repeats up to
// whole parts, whose moves are merges, or until a large level hardly shrinks. A cluster can move where each of
// its nodes alone would cut too many links.

import { connectedComponents } from "../../../network/components.ts";
import { edgeTable } from "../../../network/graph.ts";
import { flagsOfPlan, type Plan, unionOf } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { remainderOf } from "../../../problem/remainder.ts";
import {
  type AnnealingParameters,
  type AnnealingState,
  penalty,
  SPENDING_ERROR,
  tension,
} from "./annealing-state.ts";
import { Coarsener, isLastLevel, type Level } from "./coarsen.ts";
import { OUT, Parts } from "./parts.ts";
import { Tally } from "./tally.ts";
import type { Xorshift } from "./xorshift.ts";

/** A Tally takes positive weights only, so a free link weighs this much. */
const LEAST_WEIGHT = 1e-12;

export class Partition implements AnnealingState {
  spent = 0;
  pairs = 0;
  private watch?: { mostSpent: number; mostPairs: number; minimise: "cost" | "pairs"; record?: Plan };
  private readonly finest: Level;
  /** The edge in each slot of the finest level. */
  private readonly edgeOfSlot: Int32Array;
  private readonly parts: Parts;
  private readonly tally: Tally;
  private readonly coarsener: Coarsener;
  /** The links inside parts. */
  private readonly inner: { offsets: Int32Array; neighbors: Int32Array };

  /** The edges of `gone` are cut at no cost, and in no plan. */
  constructor(
    problem: Problem,
    plan: Plan,
    costs: Float64Array | undefined,
    private readonly random: Xorshift,
    gone: Plan,
  ) {
    const graph = remainderOf(problem, gone);
    const { nodeCount, offsets, neighbors } = graph;
    const { sources, targets, edgeOfSlot } = edgeTable(problem.graph);
    const { immune } = problem;
    const isGone = flagsOfPlan(problem, gone);
    this.edgeOfSlot = edgeOfSlot.filter(
      (edge) => !(isGone[edge] | immune[sources[edge]] | immune[targets[edge]]),
    );
    const linkWeights = new Float64Array(this.edgeOfSlot).map((edge) =>
      costs ? Math.max(LEAST_WEIGHT, costs[edge]) : 1,
    );
    this.finest = {
      nodeCount,
      offsets,
      neighbors,
      nodeWeights: new Int32Array(nodeCount).fill(1),
      linkWeights,
    };
    this.inner = { offsets: new Int32Array(nodeCount + 1), neighbors: new Int32Array(neighbors.length) };
    this.parts = new Parts(nodeCount);
    this.parts.partOf.set(connectedComponents(remainderOf(problem, unionOf(problem, plan, gone))).labels);
    this.tally = new Tally(nodeCount + 1);
    this.coarsener = new Coarsener(graph, this.tally, random);
  }

  plan(): Plan {
    const { nodeCount, offsets, neighbors } = this.finest;
    const { partOf } = this.parts;
    const cut: number[] = [];
    for (let node = 0; node < nodeCount; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const other = neighbors[slot];
        if (other > node && partOf[other] !== partOf[node]) cut.push(this.edgeOfSlot[slot]);
      }
    }
    return Int32Array.from(cut);
  }

  findComponents(): number {
    const { inner, parts } = this;
    const { nodeCount, offsets, neighbors, linkWeights } = this.finest;
    const { partOf } = parts;

    // Keep the links inside parts. The others are the plan.
    let filled = 0;
    let cut = 0;
    for (let node = 0; node < nodeCount; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        if (partOf[neighbors[slot]] === partOf[node]) inner.neighbors[filled++] = neighbors[slot];
        else cut += linkWeights[slot];
      }
      inner.offsets[node + 1] = filled;
    }
    this.spent = cut / 2;

    // Make each component of those links a part.
    const { labels, sizes } = connectedComponents({ nodeCount, ...inner });
    parts.clear();
    for (let part = 0; part < sizes.length; part++) parts.open();
    for (let node = 0; node < nodeCount; node++) parts.enter(node, labels[node]);
    this.pairs = sizes.reduce((sum, size) => sum + (size * (size - 1)) / 2, 0);
    this.noteRecord();
    return sizes.reduce((largest, size) => Math.max(largest, size), 0);
  }

  move(parameters: AnnealingParameters): void {
    this.cycle(this.finest, parameters);
    this.sweep(this.finest, parameters);
  }

  watchFor(mostSpent: number, mostPairs: number, minimise: "cost" | "pairs"): void {
    this.watch = { mostSpent, mostPairs, minimise };
  }

  record(): Plan | undefined {
    return this.watch?.record;
  }

  private noteRecord(): void {
    const { watch, spent, pairs } = this;
    if (!watch || spent > watch.mostSpent || pairs > watch.mostPairs) return;
    watch.record = this.plan();
    if (watch.minimise === "cost") watch.mostSpent = spent - SPENDING_ERROR;
    else watch.mostPairs = pairs - 1;
  }

  /** Moves the nodes of this level and of the coarser ones. Each node then takes its cluster's part. */
  private cycle(level: Level, parameters: AnnealingParameters): void {
    const { partOf } = this.parts;
    this.sweep(level, parameters);
    const coarse = this.coarsener.coarsen(level, partOf);
    if (!coarse) return;
    if (isLastLevel(level, coarse.level)) this.sweep(coarse.level, parameters);
    else this.cycle(coarse.level, parameters);
    const coarseParts = partOf.slice(0, coarse.level.nodeCount);
    for (let node = 0; node < level.nodeCount; node++) partOf[node] = coarseParts[coarse.coarseOf[node]];
  }

  /** Each node takes the part of least energy, after noise: its own, a neighbour's or a new one. */
  private sweep(
    { nodeCount, offsets, neighbors, nodeWeights, linkWeights }: Level,
    parameters: AnnealingParameters,
  ): void {
    const { parts, tally, random } = this;
    const { partOf, sizes } = parts;
    const { temperature, spring } = parameters;
    const stretch = (spending: number) => 0.5 * spring * spending * spending;
    for (let left = nodeCount, node = random.below(nodeCount); left > 0; left--) {
      node = (node === 0 ? nodeCount : node) - 1;
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        tally.add(partOf[neighbors[slot]], linkWeights[slot]);
      }

      // A new part cuts all the node's links. A neighbour's part saves the links to it, but may pass the cap.
      const weight = nodeWeights[node];
      const inside = tally.sums[partOf[node]];
      const price = tension(parameters, this.spent);
      parts.leave(node, weight);
      let chosen = OUT;
      let lowest = penalty(parameters, weight) + stretch(inside) - temperature * random.exponential();
      for (let at = 0; at < tally.length; at++) {
        const part = tally.keys[at];
        const crowding = penalty(parameters, sizes[part] + weight) - penalty(parameters, sizes[part]);
        const links = tally.sums[part];
        const energy =
          crowding - price * links + stretch(inside - links) - temperature * random.exponential();
        if (energy >= lowest) continue;
        lowest = energy;
        chosen = part;
      }

      this.spent += inside - (chosen === OUT ? 0 : tally.sums[chosen]);
      tally.clear();
      parts.enter(node, chosen === OUT ? parts.open() : chosen, weight);
    }
  }
}
