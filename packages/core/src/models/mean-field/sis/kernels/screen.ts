// Sweeps the SIS fixed point in place for sixteen plans, starting from the incumbent's solution, which
// is already right wherever a plan agrees with the incumbent.
//
// A node that has just moved by a share r of its value is about r from its limit (exactly so on a regular
// graph). Each sweep sums these distances, so the host knows how low each lane may yet get.

import {
  cutLanes,
  edgeOfSlot,
  nodeCount,
  offsets,
  vaccinatedLanes,
} from "../../../../walk/kernels/lib/planned-network";
import { floatAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import {
  addToQuad,
  drain,
  QUAD,
  quadMask,
  ROW,
  rowAt,
  splatConstant,
  TERMS_PER_DRAIN,
} from "../../../../wasm/kernels/lib/lanes";
import { beta, mu } from "../../kernels/lib/rates";
import { expose, exposure, prefetchRows } from "./lib/exposure";

/** A row of beta × infected for each node. */
export let pressures: usize = 0;
/** The incumbent's chance of infection for each node, and a flag byte for each item of its plan. */
export let incumbent: usize = 0;
export let incumbentFlags: usize = 0;

/** Two float64 sums for each lane: the infected beyond the incumbent's, and how far that may yet fall. */
export const totals = memory.data(256, 16);
const partial = memory.data(128, 16);

/** Keeps dying nodes clear of slow subnormal numbers, and lets an epidemic return to them. */
const FLOOR: f32 = 1e-10;

export function start(): void {
  const one = f32x4.splat(1);
  for (let node = 0; node < nodeCount; node++) {
    const released = releasedLanes(node);
    const known = f32x4.splat(floatAt(incumbent, node));
    const rate = f32x4.splat(floatAt(beta, node));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const infected = v128.bitselect(one, known, quadMask(released, quad));
      v128.store(rowAt(pressures, node) + quad, f32x4.mul(infected, rate));
    }
  }
}

/** The lanes that give up the incumbent's dose for this node, or one of its cuts at this node. */
function releasedLanes(node: i32): i32 {
  if (!edgeOfSlot) return load<u8>(incumbentFlags + node) ? ~vaccinatedLanes(node) : 0;
  let released = 0;
  for (let slot = intAt(offsets, node); slot < intAt(offsets, node + 1); slot++) {
    if (load<u8>(incumbentFlags + intAt(edgeOfSlot, slot))) released |= ~cutLanes(slot);
  }
  return released;
}

/**
 * Each node moves past its update by `overshoot` times its step. `safetyFactor` multiplies its estimated
 * distance from its limit, which is then capped at `mostFall` times its value.
 */
export function sweep(overshoot: f32, safetyFactor: f32, mostFall: f32): void {
  memory.fill(totals, 0, 256);
  for (let from = 0; from < nodeCount; from += TERMS_PER_DRAIN) {
    const to = min(nodeCount, from + TERMS_PER_DRAIN);
    prefetchRows(pressures, from, to);
    sweepBlock(from, to, f32x4.splat(overshoot), f32x4.splat(safetyFactor), f32x4.splat(mostFall));
    drain(partial, totals, 32);
  }
}

function sweepBlock(from: i32, to: i32, overshoot: v128, safetyFactor: v128, mostFall: v128): void {
  const one = splatConstant(1);
  const half = splatConstant(0.5);
  const floor = splatConstant(FLOOR);
  const zero = f32x4.splat(0);
  const rows = pressures;
  for (let node = from; node < to; node++) {
    inline.always(expose(rows, node, one));
    const row = rowAt(rows, node);
    const recovery = f32x4.splat(floatAt(mu, node));
    const rate = f32x4.splat(floatAt(beta, node));
    const known = f32x4.splat(floatAt(incumbent, node));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const chance = v128.load(exposure + quad);
      const infected = f32x4.pmax(f32x4.div(chance, f32x4.add(chance, recovery)), floor);
      const pressure = f32x4.mul(infected, rate);
      const drop = f32x4.sub(v128.load(row + quad), pressure);
      const beyond = f32x4.sub(pressure, f32x4.mul(overshoot, drop));
      v128.store(row + quad, f32x4.pmin(rate, f32x4.pmax(beyond, f32x4.mul(half, pressure))));
      const fall = f32x4.pmax(f32x4.mul(safetyFactor, f32x4.div(drop, pressure)), zero);
      addToQuad(partial + quad, f32x4.sub(infected, known));
      addToQuad(partial + ROW + quad, f32x4.pmin(fall, f32x4.mul(infected, mostFall)));
    }
  }
}
