// Sweeps the SIS fixed point in place for sixteen plans, starting from the incumbent's solution, which
// is already right wherever a plan agrees with the incumbent.
//
// A node that has just moved by a share r of its value is about r from its limit (exactly so on a regular
// graph). Each sweep sums these distances, so the host knows a range for every lane's objective.
import { floatAt, intAt } from "./lib/arrays";
import { beta, expose, exposure, mu, susceptibility } from "./lib/exposure";
import { addToQuad, drain, QUAD, quadMask, ROW, rowAt, TERMS_PER_DRAIN } from "./lib/lanes";
import { cutLanes, edgeOfSlot, nodeCount, offsets, vaccinatedLanes } from "./lib/planned-network";

export { beta, dosedFactor, mu, plainFactor } from "./lib/exposure";
export { edgeOfSlot, masks, neighbors, nodeCount, offsets } from "./lib/planned-network";

/** A row of beta × infected for each node. */
export let pressures: usize = 0;
/** The incumbent's chance of infection for each node, and a flag byte for each item of its plan. */
export let incumbent: usize = 0;
export let incumbentFlags: usize = 0;

/** Three float64 sums for each lane: infected beyond the incumbent's, and how far that may yet fall and rise. */
export const totals = memory.data(384, 16);
const partial = memory.data(192, 16);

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

/** `caution` multiplies each node's estimated distance from its limit. */
export function sweep(caution: f32): void {
  memory.fill(totals, 0, 384);
  for (let from = 0; from < nodeCount; from += TERMS_PER_DRAIN) {
    sweepBlock(from, min(nodeCount, from + TERMS_PER_DRAIN), f32x4.splat(caution), 1, FLOOR);
    drain(partial, totals, 48);
  }
}

function sweepBlock(from: i32, to: i32, caution: v128, unit: f32, least: f32): void {
  const one = f32x4.splat(unit);
  const floor = f32x4.splat(least);
  const zero = f32x4.splat(0);
  const rows = pressures;
  for (let node = from; node < to; node++) {
    inline.always(expose(rows, node, one));
    const row = rowAt(rows, node);
    const vaccinated = vaccinatedLanes(node);
    const recovery = f32x4.splat(floatAt(mu, node));
    const rate = f32x4.splat(floatAt(beta, node));
    const known = f32x4.splat(floatAt(incumbent, node));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const chance = f32x4.mul(
        v128.load(exposure + quad),
        inline.always(susceptibility(node, vaccinated, quad)),
      );
      const infected = f32x4.pmax(f32x4.div(chance, f32x4.add(chance, recovery)), floor);
      const pressure = f32x4.mul(infected, rate);
      const fall = f32x4.mul(caution, f32x4.div(f32x4.sub(v128.load(row + quad), pressure), pressure));
      v128.store(row + quad, pressure);
      addToQuad(partial + quad, f32x4.sub(infected, known));
      addToQuad(partial + ROW + quad, f32x4.pmin(infected, f32x4.pmax(fall, zero)));
      addToQuad(partial + 2 * ROW + quad, f32x4.pmax(f32x4.sub(zero, fall), zero));
    }
  }
}
