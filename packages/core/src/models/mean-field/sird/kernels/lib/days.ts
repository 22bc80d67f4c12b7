// Steps the mean field. A death is counted when the infection begins, not when it ends, so the deaths up to any day
// are a lower bound on the final ones.

import { floatAt } from "../../../../../wasm/kernels/lib/arrays";
import { splatConstant, TERMS_PER_DRAIN } from "../../../../../wasm/kernels/lib/lanes";
import { beta, mu } from "../../../kernels/lib/rates";
import { addToTotals, factors, ifr, linkedCount, quadAt, seedChance, totals } from "./four-plans";
import { exposureOf, sent } from "./gather";

/** A quad for each node: its chances of being susceptible, of being infected, and of catching it today. */
export let susceptible: usize = 0;
export let infected: usize = 0;
export let chances: usize = 0;

/** Keeps fading infections clear of slow subnormal numbers. */
const FLOOR: f32 = 1e-20;

/** A node sends beta × infected. */
export function startDays(): void {
  for (let node = 0; node < linkedCount; node++) {
    const seeded = f32x4.mul(v128.load(quadAt(factors, node)), f32x4.splat(seedChance));
    v128.store(quadAt(susceptible, node), f32x4.sub(f32x4.splat(1), seeded));
    v128.store(quadAt(infected, node), seeded);
    v128.store(quadAt(sent, node), f32x4.mul(seeded, f32x4.splat(floatAt(beta, node))));
  }
}

/** Counts the deaths of one more day. */
export function stepDay(): void {
  memory.fill(totals, 0, 64);
  expose();
  for (let from = 0; from < linkedCount; from += TERMS_PER_DRAIN)
    stepBlock(from, min(linkedCount, from + TERMS_PER_DRAIN));
}

function expose(): void {
  const one = splatConstant(1);
  for (let node = 0, count = linkedCount; node < count; node++) {
    let chance = v128.load(quadAt(factors, node));
    if (v128.any_true(chance)) chance = f32x4.mul(chance, inline.always(exposureOf(node, one)));
    v128.store(quadAt(chances, node), chance);
  }
}

function stepBlock(from: i32, to: i32): void {
  const floor = splatConstant(FLOOR);
  let deaths = f32x4.splat(0);
  let active = deaths;
  for (let node = from; node < to; node++) {
    const chance = v128.load(quadAt(chances, node));
    const healthy = v128.load(quadAt(susceptible, node));
    const fresh = f32x4.mul(healthy, chance);
    const before = v128.load(quadAt(infected, node));
    const ending = f32x4.mul(before, f32x4.splat(floatAt(mu, node)));
    const after = f32x4.pmax(f32x4.add(f32x4.sub(before, ending), fresh), floor);
    v128.store(quadAt(susceptible, node), f32x4.sub(healthy, fresh));
    v128.store(quadAt(infected, node), after);
    v128.store(quadAt(sent, node), f32x4.mul(after, f32x4.splat(floatAt(beta, node))));
    deaths = f32x4.add(deaths, f32x4.mul(fresh, f32x4.splat(floatAt(ifr, node))));
    active = f32x4.add(active, after);
  }
  addToTotals(deaths, active);
}
