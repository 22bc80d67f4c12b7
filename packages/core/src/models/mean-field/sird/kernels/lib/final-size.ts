// Bounds the deaths from below by the final-size equation, without following the days.
//
// Over a whole outbreak, a node that is infected with chance r sends each neighbour a hazard of at least r · beta / mu.
// One that receives the hazard h in all catches it with a chance of at least f (1 − e^−h), where f is its
// susceptibility. Both rise with their argument, so sweeps that start from 0 stay below the true chances.

import { floatAt } from "../../../../../wasm/kernels/lib/arrays";
import { QUAD, splatConstant, TERMS_PER_DRAIN } from "../../../../../wasm/kernels/lib/lanes";
import { addToTotals, factors, ifr, linkedCount, quadAt, seedChance, totals } from "./four-plans";
import { hazardTo, sent } from "./gather";

/** A float32 for each node: beta / mu. */
export let hazardPerCase: usize = 0;

/** Hazards are taken as a little smaller, so that rounding cannot lift them above the true ones. */
const ROUNDING: f32 = 1e-4;
/** e^h is that of h / 16, squared four times. */
const SHRINK: f32 = (1 - ROUNDING) / 16;
/** A larger h / 16 makes no difference in float32. */
const CERTAIN: f32 = 2;

export function startSweeps(): void {
  memory.fill(sent, 0, <usize>linkedCount * QUAD);
}

/**
 * Counts all deaths after the first day. `unsent` is the most hazard that a node may be spared because the exact
 * model stops a little early.
 */
export function sweep(unsent: f32): void {
  memory.fill(totals, 0, 64);
  for (let from = 0; from < linkedCount; from += TERMS_PER_DRAIN) {
    sweepBlock(from, min(linkedCount, from + TERMS_PER_DRAIN), f32x4.splat(unsent));
  }
}

function sweepBlock(from: i32, to: i32, unsent: v128): void {
  const zero = f32x4.splat(0);
  const one = splatConstant(1);
  const two = splatConstant(2);
  const half = splatConstant(0.5);
  const sixth = splatConstant(1.0 / 6);
  const shrink = splatConstant(SHRINK);
  const certain = splatConstant(CERTAIN);
  const seed = f32x4.splat(seedChance);
  let deaths = zero;
  for (let node = from; node < to; node++) {
    const factor = v128.load(quadAt(factors, node));
    // Hubs are often out in every plan, and their rows are the longest.
    if (!v128.any_true(factor)) continue;
    const hazard = f32x4.sub(inline.always(hazardTo(node)), unsent);

    // e^h − 1, from below. Leaving out the 1 keeps the precision of a small h.
    const x = f32x4.pmin(certain, f32x4.pmax(zero, f32x4.mul(hazard, shrink)));
    let odds = f32x4.mul(x, f32x4.add(one, f32x4.mul(x, f32x4.add(half, f32x4.mul(x, sixth)))));
    odds = f32x4.mul(odds, f32x4.add(odds, two));
    odds = f32x4.mul(odds, f32x4.add(odds, two));
    odds = f32x4.mul(odds, f32x4.add(odds, two));
    odds = f32x4.mul(odds, f32x4.add(odds, two));

    const seeded = f32x4.mul(factor, seed);
    const caught = f32x4.mul(
      f32x4.mul(factor, f32x4.sub(one, seeded)),
      f32x4.div(odds, f32x4.add(one, odds)),
    );
    v128.store(
      quadAt(sent, node),
      f32x4.mul(f32x4.add(seeded, caught), f32x4.splat(floatAt(hazardPerCase, node))),
    );
    deaths = f32x4.add(deaths, f32x4.mul(caught, f32x4.splat(floatAt(ifr, node))));
  }
  addToTotals(deaths, zero);
}
