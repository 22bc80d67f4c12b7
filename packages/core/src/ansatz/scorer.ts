// Runs the graph neural network of Jhun, "Effective vaccination strategy using graph neural network ansatz",
// for up to sixteen sets of weights at once.
import { degreeOf, edgeTable, type Graph } from "../network/graph.ts";
import { reordered } from "../network/reordered.ts";
import { exponentiate, log } from "../numeric/portable-math.ts";
import type { Problem } from "../problem/problem.ts";
import { type Address, type Kernel, plus } from "../wasm/kernel.ts";
import { LANES, ROW_BYTES, type ScoreItems } from "./ansatz-kernel.ts";
import { standardisedFeatures } from "./features.ts";
import type { Boundary } from "./generated/ansatz.ts";
import { layerCount, layerStart, type Weights } from "./weights.ts";

/** Rows of hidden states, and which row each node and each neighbour slot has. */
type States = [rows: Address, rowOfNode: Address, rowOfSlot: Address];

/** The leaky ReLU's slope below 0, as in kernels/ansatz.ts. The paper gives none; this is the usual one. */
const LEAKY_SLOPE = 0.01;
const leaky = (x: number): number => (x > 0 ? x : LEAKY_SLOPE * x);

const PREFETCHED_NODES = 128;

export class Scorer {
  private readonly degrees: number[];
  private readonly logDegrees: Float64Array;
  private readonly firstOfClass: number[];
  private readonly gainsOfClass: Float64Array;
  /** A row for each class, which is all the nodes of one degree. */
  private readonly byClass: States;
  /** Two sets of rows, which the layers read and write in turn. */
  private readonly byNode: States[];
  private readonly terms: Address;
  private readonly plainWeights: Address;
  private readonly features: Address;
  /** Set if neighbours count unequally: an f32 for each slot. */
  private readonly neighborWeights: Address | undefined;
  private readonly edgeEnds: [sources: Address, targets: Address] | undefined;
  /** Whether the last layer that was prepared reads the states by class. */
  private endsOnClasses = false;

  constructor(
    private readonly kernel: Kernel<Boundary>,
    private readonly problem: Problem,
  ) {
    const { graph, features, target } = problem;
    const { degrees, firstOfClass, classOfNode } = degreeClasses(graph);
    this.degrees = degrees;
    this.firstOfClass = firstOfClass;
    this.gainsOfClass = new Float64Array(degrees.length);
    this.logDegrees = Float64Array.from(degrees, (degree) => (degree === 0 ? 0 : log(degree)));
    const rows = (count: number) => kernel.allocate(count * ROW_BYTES);
    this.byClass = [
      rows(degrees.length),
      kernel.copy(classOfNode),
      kernel.copy(reordered(classOfNode, graph.neighbors, new Int32Array(graph.neighbors.length))),
    ];
    const identity = kernel.copy(classOfNode.map((_, node) => node));
    const neighbors = kernel.copy(graph.neighbors);
    this.byNode = [0, 1].map(() => [rows(graph.nodeCount), identity, neighbors]);
    this.terms = rows(3 * degrees.length);
    this.plainWeights = rows(features.size + 3);
    this.features = kernel.copy(standardisedFeatures(problem));
    const neighborWeights = problem.model.rankings?.neighborWeights(problem);
    this.neighborWeights = neighborWeights && kernel.copy(neighborWeights);
    const edges = target === "edges" ? edgeTable(graph) : undefined;
    this.edgeEnds = edges && [kernel.copy(edges.sources), kernel.copy(edges.targets)];
    kernel.set({ classOfNode: this.byClass[1] });
  }

  /** Runs all layers but the last, which it returns for the caller to run piece by piece. */
  prepare(candidates: readonly Weights[]): ScoreItems {
    const { kernel, problem, edgeEnds } = this;
    const { nodeCount } = problem.graph;
    const layers = layerCount(problem, candidates[0]);
    let { states, done } = this.firstLayers(candidates, layers);
    for (; done < (edgeEnds ? layers : layers - 1); done++) {
      const next = states === this.byNode[0] ? this.byNode[1] : this.byNode[0];
      this.messageLayer(candidates, done + 1, states)(next[0], 0, nodeCount, 1);
      states = next;
    }
    this.endsOnClasses = !edgeEnds && states === this.byClass;
    if (edgeEnds) {
      this.loadPlainWeights(candidates, layerStart(problem, layers + 1), 3);
      return (...range) => kernel.call.edgeLayer(...range, this.plainWeights, states[0], ...edgeEnds);
    }
    return this.messageLayer(candidates, layers, states);
  }

  /** The items from this one on need no scoring: in every lane, the last layer leaves them below the row of bounds. */
  firstSurelyBelow(bounds: Address): number {
    const { kernel, degrees, terms, byClass } = this;
    let first = this.problem.allowed.length;
    // The nodes of least degree come last. They are most of a network, and seldom in a good plan.
    for (let row = degrees.length - 1; row >= 0 && this.endsOnClasses; row--) {
      if (!kernel.call.staysBelow(bounds, terms, byClass[0], degrees.length, row, degrees[row])) break;
      first = this.firstOfClass[row];
    }
    return first;
  }

  /** On a large network, it prefetches the rows that it is about to read. */
  private messageLayer(candidates: readonly Weights[], layer: number, states: States): ScoreItems {
    const { kernel, problem } = this;
    const score = this.plainLayer(candidates, layer, states);
    const { nodeCount, offsets } = problem.graph;
    if (states === this.byClass || nodeCount * ROW_BYTES < kernel.get("CACHED_BYTES")) return score;
    const [rows, , slots] = states;
    return (out, from, to, stride) => {
      if (stride > 1) return score(out, from, to, stride);
      for (let first = from; first < to; first += PREFETCHED_NODES) {
        const end = Math.min(to, first + PREFETCHED_NODES);
        const [start, stop] = [plus(slots, 4 * offsets[first]), plus(slots, 4 * offsets[end])];
        kernel.call.prefetch(rows, Math.log2(ROW_BYTES), start, stop);
        score(plus(out, (first - from) * ROW_BYTES), first, end, 1);
      }
    };
  }

  private plainLayer(candidates: readonly Weights[], layer: number, states: States): ScoreItems {
    const { kernel, terms, neighborWeights, plainWeights } = this;
    this.loadTerms(candidates, layer);
    if (neighborWeights === undefined)
      return (...range) => kernel.call.messageLayer(...range, terms, ...states);
    this.loadPlainWeights(candidates, layerStart(this.problem, layer) + 3, 1);
    const [rows, , neighbors] = states;
    return (...range) =>
      kernel.call.weightedLayer(...range, terms, rows, neighbors, neighborWeights, plainWeights);
  }

  /** Without features, layers 0 and 1 depend on degree alone, so a short table holds their states. */
  private firstLayers(candidates: readonly Weights[], layers: number): { states: States; done: number } {
    const { kernel, problem } = this;
    const featureCount = problem.features.size;
    if (featureCount > 0 || this.neighborWeights !== undefined) {
      const [rows] = this.byNode[0];
      this.loadPlainWeights(candidates, 0, featureCount + 1);
      kernel.call.inputLayer(rows, problem.graph.nodeCount, this.features, featureCount, this.plainWeights);
      return { states: this.byNode[0], done: 0 };
    }

    const done = Math.min(1, layers - 1);
    const table = kernel.view(Float32Array, this.byClass[0], this.degrees.length * LANES);
    candidates.forEach(([bias, w0, w1, w2, w3, w4], lane) => {
      const input = leaky(bias);
      const gains = this.gains(w2, w4);
      for (let row = 0; row < gains.length; row++) {
        const received = gains[row] * this.degrees[row] * (input + w3);
        table[row * LANES + lane] = done === 0 ? input : leaky(w0 + w1 * input + received);
      }
    });
    return { states: this.byClass, done };
  }

  /** Folds a layer's five weights into a bias, an own weight and a gain for each degree. Weighted sums add w3 themselves. */
  private loadTerms(candidates: readonly Weights[], layer: number): void {
    const terms = this.kernel.view(Float32Array, this.terms, 3 * this.degrees.length * LANES);
    candidates.forEach((weights, lane) => {
      const [w0, w1, w2, w3, w4] = weights.slice(layerStart(this.problem, layer));
      const gains = this.gains(w2, w4);
      for (let row = 0; row < gains.length; row++) {
        const shift = gains[row] * this.degrees[row] * w3;
        terms[3 * row * LANES + lane] = this.neighborWeights === undefined ? w0 + shift : w0;
        terms[(3 * row + 1) * LANES + lane] = w1;
        terms[(3 * row + 2) * LANES + lane] = gains[row];
      }
    });
  }

  /** For each class, the factor on the sum over a node's neighbours: w2 · degree^(w4 − 1). */
  private gains(w2: number, w4: number): Float64Array {
    const { degrees, logDegrees, gainsOfClass: gains } = this;
    for (let row = 0; row < gains.length; row++) gains[row] = (w4 - 1) * logDegrees[row];
    exponentiate(gains);
    for (let row = 0; row < gains.length; row++) gains[row] = degrees[row] === 0 ? 0 : w2 * gains[row];
    return gains;
  }

  private loadPlainWeights(candidates: readonly Weights[], start: number, count: number): void {
    const rows = this.kernel.view(Float32Array, this.plainWeights, count * LANES);
    candidates.forEach((weights, lane) => {
      for (let row = 0; row < count; row++) rows[row * LANES + lane] = weights[start + row];
    });
  }
}

function degreeClasses(graph: Graph): { degrees: number[]; firstOfClass: number[]; classOfNode: Int32Array } {
  const firstOfClass: number[] = [];
  const classOfNode = new Int32Array(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    if (node === 0 || degreeOf(graph, node) !== degreeOf(graph, node - 1)) firstOfClass.push(node);
    classOfNode[node] = firstOfClass.length - 1;
  }
  return { degrees: firstOfClass.map((node) => degreeOf(graph, node)), firstOfClass, classOfNode };
}
