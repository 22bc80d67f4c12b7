// A node's chance of being infected, in sixteen lanes.

import {
  cutLanes,
  edgeOfSlot,
  neighbors,
  nodeCount,
  offsets,
  vaccinatedLanes,
} from "../../../../../walk/kernels/lib/planned-network";
import { floatAt, intAt } from "../../../../../wasm/kernels/lib/arrays";
import { QUAD, quadMask, ROW, rowAt } from "../../../../../wasm/kernels/lib/lanes";
import { CACHED_BYTES, prefetch } from "../../../../../wasm/kernels/lib/prefetch";
import { dosedFactor, either, plainFactor, susceptibility } from "../../../kernels/lib/rates";

/** The row that `expose` fills: the chance that the node is infected, if it is susceptible. */
export const exposure = memory.data(64, 16);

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
    a = f32x4.mul(a, inline.always(susceptibility(node, quadMask(vaccinated, 0))));
    b = f32x4.mul(b, inline.always(susceptibility(node, quadMask(vaccinated, 16))));
    c = f32x4.mul(c, inline.always(susceptibility(node, quadMask(vaccinated, 32))));
    d = f32x4.mul(d, inline.always(susceptibility(node, quadMask(vaccinated, 48))));
  }
  v128.store(exposure, a);
  v128.store(exposure, b, 16);
  v128.store(exposure, c, 32);
  v128.store(exposure, d, 48);
}
