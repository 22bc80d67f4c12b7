// The graph neural network for sixteen sets of weights at once, in float32. Each function writes one row
// of scores for each of the items from, from + stride, … so that the last layer can run on a sample, or
// in blocks that stay in the cache.
import { floatAt, intAt } from "../../wasm/kernels/lib/arrays";
import { QUAD, ROW, rowAt, splatConstant } from "../../wasm/kernels/lib/lanes";

export { CACHED_BYTES, prefetch } from "../../wasm/kernels/lib/prefetch";
export * from "./lib/top-items";

export let offsets: usize = 0;
/** Nodes of one degree form a class. */
export let classOfNode: usize = 0;

/** The leaky ReLU's slope below 0, as in scorer.ts. The paper gives none; this is the usual one. */
const LEAKY_SLOPE: f32 = 0.01;

function leaky(x: v128, slope: v128): v128 {
  return f32x4.pmax(x, f32x4.mul(x, slope));
}

/**
 * Layer 0. `features` holds `featureCount` values for each node; `weights` a row for each, after the bias.
 */
export function inputLayer(
  out: usize,
  nodeCount: i32,
  features: usize,
  featureCount: i32,
  weights: usize,
): void {
  const slope = splatConstant(LEAKY_SLOPE);
  for (let node = 0; node < nodeCount; node++, out += ROW) {
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      let sum = v128.load(weights + quad);
      for (let feature = 0; feature < featureCount; feature++) {
        const value = f32x4.splat(floatAt(features, node * featureCount + feature));
        sum = f32x4.add(sum, f32x4.mul(value, v128.load(rowAt(weights, feature + 1) + quad)));
      }
      v128.store(out + quad, leaky(sum, slope));
    }
  }
}

/**
 * σ(bias + own × the node's state + gain × the sum of its neighbours' states). `terms` holds those three
 * rows for each class. `rowOfNode` and `rowOfSlot` say which row of `states` a node or a neighbour has.
 */
export function messageLayer(
  out: usize,
  from: i32,
  to: i32,
  stride: i32,
  terms: usize,
  states: usize,
  rowOfNode: usize,
  rowOfSlot: usize,
): void {
  const slope = splatConstant(LEAKY_SLOPE);
  const starts = offsets;
  const classes = classOfNode;
  for (let node = from; node < to; node += stride, out += ROW) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const end = rowOfSlot + ((<usize>intAt(starts, node + 1)) << 2);
    let slot = rowOfSlot + ((<usize>intAt(starts, node)) << 2);
    for (; slot + 4 < end; slot += 8) {
      const row = rowAt(states, load<i32>(slot));
      const next = rowAt(states, load<i32>(slot, 4));
      a = f32x4.add(f32x4.add(a, v128.load(row)), v128.load(next));
      b = f32x4.add(f32x4.add(b, v128.load(row, 16)), v128.load(next, 16));
      c = f32x4.add(f32x4.add(c, v128.load(row, 32)), v128.load(next, 32));
      d = f32x4.add(f32x4.add(d, v128.load(row, 48)), v128.load(next, 48));
    }
    if (slot < end) {
      const row = rowAt(states, load<i32>(slot));
      a = f32x4.add(a, v128.load(row));
      b = f32x4.add(b, v128.load(row, 16));
      c = f32x4.add(c, v128.load(row, 32));
      d = f32x4.add(d, v128.load(row, 48));
    }
    const own = rowAt(states, intAt(rowOfNode, node));
    const term = rowAt(terms, 3 * intAt(classes, node));
    v128.store(out, leaky(inline.always(combine(term, own, a)), slope));
    v128.store(out, leaky(inline.always(combine(term + 16, own + 16, b)), slope), 16);
    v128.store(out, leaky(inline.always(combine(term + 32, own + 32, c)), slope), 32);
    v128.store(out, leaky(inline.always(combine(term + 48, own + 48, d)), slope), 48);
  }
}

/**
 * Whether messageLayer, on a row of states for each class, must give every node of this class and degree finite scores
 * below the row `bounds`. It tries two nodes whose neighbours all have the lowest state, or all the highest. Rounding
 * keeps the order of sums and products, so every other node scores between those two.
 */
export function staysBelow(
  bounds: usize,
  terms: usize,
  states: usize,
  classCount: i32,
  ownClass: i32,
  degree: i32,
): bool {
  const slope = splatConstant(LEAKY_SLOPE);
  for (let quad: usize = 0; quad < ROW; quad += QUAD) {
    let lowest = v128.load(states + quad);
    let highest = lowest;
    for (let row = 1; row < classCount; row++) {
      lowest = f32x4.min(lowest, v128.load(rowAt(states, row) + quad));
      highest = f32x4.max(highest, v128.load(rowAt(states, row) + quad));
    }
    for (let side = 0; side < 2; side++) {
      let sum = f32x4.splat(0);
      for (let added = 0; added < degree; added++) sum = f32x4.add(sum, side ? highest : lowest);
      const score = leaky(
        combine(rowAt(terms, 3 * ownClass) + quad, rowAt(states, ownClass) + quad, sum),
        slope,
      );
      const isNumber = f32x4.gt(score, f32x4.splat(-Infinity));
      if (!i32x4.all_true(v128.and(isNumber, f32x4.lt(score, v128.load(bounds + quad))))) return false;
    }
  }
  return true;
}

/** As messageLayer, with an f32 weight for each slot. `shifts` is a row that is added to each neighbour's state. */
export function weightedLayer(
  out: usize,
  from: i32,
  to: i32,
  stride: i32,
  terms: usize,
  states: usize,
  neighbors: usize,
  weights: usize,
  shifts: usize,
): void {
  const slope = splatConstant(LEAKY_SLOPE);
  for (let node = from; node < to; node += stride, out += ROW) {
    let total = f32x4.splat(0);
    let a = total;
    let b = total;
    let c = total;
    let d = total;
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const row = rowAt(states, intAt(neighbors, slot));
      const weight = v128.load32_splat(weights + ((<usize>slot) << 2));
      total = f32x4.add(total, weight);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(row)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(row, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(row, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(row, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    const own = rowAt(states, node);
    const term = rowAt(terms, 3 * intAt(classOfNode, node));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const sum = f32x4.add(v128.load(out + quad), f32x4.mul(total, v128.load(shifts + quad)));
      v128.store(out + quad, leaky(inline.always(combine(term + quad, own + quad, sum)), slope));
    }
  }
}

function combine(term: usize, own: usize, neighborSum: v128): v128 {
  const local = f32x4.add(v128.load(term), f32x4.mul(v128.load(term, 64), v128.load(own)));
  return f32x4.add(local, f32x4.mul(v128.load(term, 128), neighborSum));
}

/**
 * a (s + t) + b (s² + t²) + c s t, where s and t are the states of an edge's ends and `weights` is a, b, c.
 */
export function edgeLayer(
  out: usize,
  from: i32,
  to: i32,
  stride: i32,
  weights: usize,
  states: usize,
  sources: usize,
  targets: usize,
): void {
  for (let edge = from; edge < to; edge += stride, out += ROW) {
    const source = rowAt(states, intAt(sources, edge));
    const target = rowAt(states, intAt(targets, edge));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const s = v128.load(source + quad);
      const t = v128.load(target + quad);
      const linear = f32x4.mul(v128.load(weights + quad), f32x4.add(s, t));
      const squares = f32x4.mul(v128.load(weights + quad, 64), f32x4.add(f32x4.mul(s, s), f32x4.mul(t, t)));
      const product = f32x4.mul(v128.load(weights + quad, 128), f32x4.mul(s, t));
      v128.store(out + quad, f32x4.add(f32x4.add(linear, squares), product));
    }
  }
}
