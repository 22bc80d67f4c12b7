// Steps the SIRD mean field for sixteen plans. A death is counted when the infection begins, not when it
// ends, so after any step each lane's total is a lower bound on its final one.

import { nodeCount, vaccinatedLanes } from "../../../../walk/kernels/lib/planned-network";
import { floatAt } from "../../../../wasm/kernels/lib/arrays";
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
import { beta, expose, exposure, mu, prefetchRows, susceptibility } from "../../kernels/lib/exposure";

export {
  edgeOfSlot,
  masks,
  neighbors,
  nodeCount,
  offsets,
} from "../../../../walk/kernels/lib/planned-network";
export { beta, dosedFactor, mu, plainFactor } from "../../kernels/lib/exposure";

export let ifr: usize = 0;
export let risk: usize = 0;
/** A row for each node. */
export let susceptible: usize = 0;

/** Two float64 sums for each lane: the deaths so far, and the people infected now. */
export const totals = memory.data(256, 16);
const partial = memory.data(128, 16);

/** Keeps fading infections clear of slow subnormal numbers. */
const FLOOR: f32 = 1e-25;

/** `pressures` gets a row of beta × infected for each node. */
export function start(pressures: usize, seedChance: f32): void {
  memory.fill(totals, 0, 256);
  for (let node = 0; node < nodeCount; node++) {
    const vaccinated = vaccinatedLanes(node);
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const infected = f32x4.mul(
        inline.always(susceptibility(node, vaccinated, quad)),
        f32x4.splat(seedChance),
      );
      const fromDose = v128.and(f32x4.splat(floatAt(risk, node)), quadMask(vaccinated, quad));
      v128.store(rowAt(susceptible, node) + quad, f32x4.sub(f32x4.splat(1), infected));
      v128.store(rowAt(pressures, node) + quad, f32x4.mul(infected, f32x4.splat(floatAt(beta, node))));
      addToQuad(partial + quad, f32x4.add(fromDose, f32x4.mul(infected, f32x4.splat(floatAt(ifr, node)))));
    }
    if (node % TERMS_PER_DRAIN === 0) drain(partial, totals, 16);
  }
  drain(partial, totals, 16);
}

/** Nodes from `linkedCount` on have no neighbours, so all their deaths were counted at the start. */
export function step(pressures: usize, next: usize, linkedCount: i32): void {
  memory.fill(totals + 128, 0, 128);
  for (let from = 0; from < linkedCount; from += TERMS_PER_DRAIN) {
    const to = min(linkedCount, from + TERMS_PER_DRAIN);
    prefetchRows(pressures, from, to);
    stepBlock(pressures, next, from, to);
    drain(partial, totals, 32);
  }
}

function stepBlock(pressures: usize, next: usize, from: i32, to: i32): void {
  const one = splatConstant(1);
  const floor = splatConstant(FLOOR);
  for (let node = from; node < to; node++) {
    inline.always(expose(pressures, node, one));
    const recovery = f32x4.splat(floatAt(mu, node));
    const rate = f32x4.splat(floatAt(beta, node));
    const perRate = f32x4.div(one, rate);
    const fatality = f32x4.splat(floatAt(ifr, node));
    const healthy = rowAt(susceptible, node);
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const fresh = f32x4.mul(v128.load(healthy + quad), v128.load(exposure + quad));
      const before = v128.load(rowAt(pressures, node) + quad);
      const after = f32x4.add(f32x4.sub(before, f32x4.mul(before, recovery)), f32x4.mul(fresh, rate));
      v128.store(healthy + quad, f32x4.sub(v128.load(healthy + quad), fresh));
      v128.store(rowAt(next, node) + quad, f32x4.pmax(after, floor));
      addToQuad(partial + quad, f32x4.mul(fresh, fatality));
      addToQuad(partial + ROW + quad, f32x4.mul(after, perRate));
    }
  }
}
