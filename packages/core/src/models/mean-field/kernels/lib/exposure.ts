// The step that both mean fields share: a node's chance of being infected, in sixteen lanes.

import {
  cutLanes,
  edgeOfSlot,
  neighbors,
  nodeCount,
  offsets,
  vaccinatedLanes,
} from "../../../../walk/kernels/lib/planned-network";
import { floatAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { QUAD, quadMask, ROW, rowAt } from "../../../../wasm/kernels/lib/lanes";
import { CACHED_BYTES, prefetch } from "../../../../wasm/kernels/lib/prefetch";

/** For each node, the factor on its chances of infection without a dose (0 if immune, or else 1) and with one. */
export let plainFactor: usize = 0;
export let dosedFactor: usize = 0;
export let beta: usize = 0;
export let mu: usize = 0;

/** The row that `expose` fills: the chance that the node is infected, if it is susceptible. */
export const exposure = memory.data(64, 16);

export function susceptibility(node: i32, vaccinated: i32, quad: usize): v128 {
  const dosed = v128.load32_splat(dosedFactor + ((<usize>node) << 2));
  const plain = v128.load32_splat(plainFactor + ((<usize>node) << 2));
  return v128.bitselect(dosed, plain, quadMask(vaccinated, quad));
}

/** 1 − (1 − chance)(1 − x), in a form that keeps its precision when both are tiny. */
function either(chance: v128, x: v128, one: v128): v128 {
  return f32x4.add(f32x4.mul(chance, f32x4.sub(one, x)), x);
}

/** Call it before exposing these nodes. */
export function prefetchRows(pressures: usize, from: i32, to: i32): void {
  if (<usize>nodeCount * ROW < CACHED_BYTES) return;
  while (from < to && inline.always(isOut(from))) from++;
  inline.always(
    prefetch(pressures, 6, neighbors + 4 * intAt(offsets, from), neighbors + 4 * intAt(offsets, to)),
  );
}

/** Hubs are often out in every lane, and their rows are the longest. */
function isOut(node: i32): bool {
  return (vaccinatedLanes(node) & 0xffff) === 0xffff && floatAt(dosedFactor, node) === 0;
}

/** `pressures` holds a row of beta × infected for each node. */
export function expose(pressures: usize, node: i32, one: v128): void {
  if (inline.always(isOut(node))) {
    for (let quad: usize = 0; quad < ROW; quad += QUAD) v128.store(exposure + quad, f32x4.splat(0));
    return;
  }
  const others = neighbors;
  const end = intAt(offsets, node + 1);
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  if (edgeOfSlot) {
    for (let slot = intAt(offsets, node); slot < end; slot++) {
      const row = rowAt(pressures, intAt(others, slot));
      const cut = cutLanes(slot);
      a = either(a, v128.andnot(v128.load(row), quadMask(cut, 0)), one);
      b = either(b, v128.andnot(v128.load(row, 16), quadMask(cut, 16)), one);
      c = either(c, v128.andnot(v128.load(row, 32), quadMask(cut, 32)), one);
      d = either(d, v128.andnot(v128.load(row, 48), quadMask(cut, 48)), one);
    }
  } else {
    for (let slot = intAt(offsets, node); slot < end; slot++) {
      const row = rowAt(pressures, intAt(others, slot));
      a = either(a, v128.load(row), one);
      b = either(b, v128.load(row, 16), one);
      c = either(c, v128.load(row, 32), one);
      d = either(d, v128.load(row, 48), one);
    }
  }
  const vaccinated = vaccinatedLanes(node);
  if (vaccinated !== 0 || floatAt(plainFactor, node) === 0) {
    a = f32x4.mul(a, inline.always(susceptibility(node, vaccinated, 0)));
    b = f32x4.mul(b, inline.always(susceptibility(node, vaccinated, 16)));
    c = f32x4.mul(c, inline.always(susceptibility(node, vaccinated, 32)));
    d = f32x4.mul(d, inline.always(susceptibility(node, vaccinated, 48)));
  }
  v128.store(exposure, a);
  v128.store(exposure, b, 16);
  v128.store(exposure, c, 32);
  v128.store(exposure, d, 48);
}
