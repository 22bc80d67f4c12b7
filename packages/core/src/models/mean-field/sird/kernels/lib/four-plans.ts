// Four plans from any lanes of a batch, side by side in the four float32 of a quad.
import { nodeCount, vaccinatedLanes } from "../../../../../walk/kernels/lib/planned-network";
import { floatAt } from "../../../../../wasm/kernels/lib/arrays";
import { drain, TERMS_PER_DRAIN } from "../../../../../wasm/kernels/lib/lanes";
import { susceptibility } from "../../../kernels/lib/rates";

/** Four i32: the bit of each plan's lane. */
export const laneBits = memory.data(16, 16);
/** A float32 for each node: the chance that an infection is fatal, and that a dose is. */
export let ifr: usize = 0;
export let risk: usize = 0;
export let seedChance: f32 = 0;
/** Nodes from this one on have no neighbours, so `loadPlans` counts all their deaths. */
export let linkedCount: i32 = 0;
/** A quad for each node: the factor on its chances of infection. */
export let factors: usize = 0;

/** Two float64 sums for each plan: the deaths that the last call counted, and the people infected now. */
export const totals = memory.data(64, 16);
const partial = memory.data(32, 16);

export function quadAt(quads: usize, node: i32): usize {
  return quads + ((<usize>node) << 4);
}

/** All ones for each plan whose lane is among these. */
export function among(lanes: i32): v128 {
  const bits = v128.load(laneBits);
  return i32x4.eq(v128.and(i32x4.splat(lanes), bits), bits);
}

/** Counts the deaths from the doses and the first cases. */
export function loadPlans(): void {
  memory.fill(totals, 0, 64);
  for (let from = 0; from < nodeCount; from += TERMS_PER_DRAIN) {
    let deaths = f32x4.splat(0);
    for (let node = from, to = min(nodeCount, from + TERMS_PER_DRAIN); node < to; node++) {
      const dosed = inline.always(among(vaccinatedLanes(node)));
      const factor = inline.always(susceptibility(node, dosed));
      v128.store(quadAt(factors, node), factor);
      const fromDose = v128.and(f32x4.splat(floatAt(risk, node)), dosed);
      const fromSeed = f32x4.mul(factor, f32x4.splat(seedChance * floatAt(ifr, node)));
      deaths = f32x4.add(deaths, f32x4.add(fromDose, fromSeed));
    }
    addToTotals(deaths, f32x4.splat(0));
  }
}

export function addToTotals(deaths: v128, active: v128): void {
  v128.store(partial, deaths);
  v128.store(partial, active, 16);
  drain(partial, totals, 8);
}
