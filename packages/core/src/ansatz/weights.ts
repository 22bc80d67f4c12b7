// The weights are one flat list: layer 0 (a bias, then one weight for each feature), w0 to w4 of each
// further layer, and for edge plans a, b and c.
import type { Problem } from "../problem/problem.ts";

export type Weights = readonly number[];

const WEIGHTS_PER_LAYER = 5;

/** Where the weights of a layer from 1 up begin. The edge weights follow the last layer. */
export function layerStart({ features }: Problem, layer: number): number {
  return 1 + features.size + WEIGHTS_PER_LAYER * (layer - 1);
}

/** The number of layers that a list of weights has. Throws if its length fits no number of layers. */
export function layerCount(problem: Problem, weights: Weights): number {
  const layers = (weights.length - weightNames(problem, 0).length) / WEIGHTS_PER_LAYER;
  if (Number.isInteger(layers) && layers >= 1) return layers;
  throw new Error(`${weights.length} weights do not fit a network with ${problem.features.size} features.`);
}

/** Such as "w0.0", "w0.ifr", "w2.4" (w4 of layer 2) and "edge.a". */
export function weightNames({ features, target }: Problem, layers: number): string[] {
  const names = ["w0.0", ...[...features.keys()].map((feature) => `w0.${feature}`)];
  for (let layer = 1; layer <= layers; layer++) {
    for (let index = 0; index < WEIGHTS_PER_LAYER; index++) names.push(`w${layer}.${index}`);
  }
  return target === "edges" ? [...names, "edge.a", "edge.b", "edge.c"] : names;
}

/** Where every walk starts: all items score the same, so the plan is the first items by the tie rule. */
export function initialWeights(problem: Problem, layers: number): number[] {
  const weights = weightNames(problem, layers).map(() => 0);
  weights[0] = 1;
  for (let layer = 1; layer <= layers; layer++) weights[layerStart(problem, layer) + 1] = 1;
  if (problem.target === "edges") weights[layerStart(problem, layers + 1)] = 1;
  return weights;
}
