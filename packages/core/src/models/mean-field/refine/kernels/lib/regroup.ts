// A move for edge plans that decides all of one node's edges at once.
//
// A node with a high hazard gains next to nothing from one cut, but much from cutting all its edges. A
// sheltered node, with no hazard, loses nearly as much by one open edge as by many. Moves of single edges
// cannot get from one state to the other. So this move assumes one of the two, proposes to cut the edges
// whose benefit would then be above the price, and repeats that with the hazard that results.
import { intAt } from "../../../../../wasm/kernels/lib/arrays";
import { flip } from "./benefit";
import { factorOf, harm, harmSlope, respond, signal, signalSlope } from "./response";
import { allowed, CERTAIN, edgeOfSlot, isCut, neighbors, offsets, pairAt, received, sent } from "./state";

/** A byte for each edge of the busiest node: 1 where the proposal cuts it. */
export let proposal: Optional<usize> = 0;
/** How many more edges the last proposal cuts than the plan does. */
export let extraCuts: State<i32> = 0;

/** How often the proposal is worked out again from its own hazard. Empirical. */
const ROUNDS = 3;

/** Returns whether the proposal differs from the plan in more than one edge. */
export function propose(node: i32, sheltered: bool, price: f64): bool {
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  let hazard: f64 = sheltered ? 0 : CERTAIN;
  let cost: f64 = 0;
  for (let round = 0; round < ROUNDS; round++) {
    respond(node, factorOf(node), hazard);
    const sensitivity = harmSlope + cost * signalSlope;
    hazard = 0;
    cost = 0;
    for (let slot = first; slot < end; slot++) {
      const message = pairAt(sent, intAt(neighbors, slot));
      const benefit = load<f64>(message) * sensitivity + load<f64>(message, 8) * signal;
      const cut = benefit > price && load<u8>(allowed + intAt(edgeOfSlot, slot)) !== 0;
      store<u8>(proposal + slot - first, <u8>cut);
      if (cut) continue;
      hazard += load<f64>(message);
      cost += load<f64>(message, 8);
    }
  }

  let changes = 0;
  extraCuts = 0;
  for (let slot = first; slot < end; slot++) {
    const change = <i32>load<u8>(proposal + slot - first) - <i32>isCut(slot);
    extraCuts += change;
    changes += abs(change);
  }
  return changes > 1;
}

/** How much the proposal would lower the objective. */
export function proposalBenefit(node: i32): f64 {
  return harmThrough(node, false) - harmThrough(node, true);
}

/** The node's own harm, and what its open edges add to the harm of the rest. */
function harmThrough(node: i32, proposed: bool): f64 {
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  let hazard: f64 = 0;
  for (let slot = first; slot < end; slot++) {
    const cut = proposed ? load<u8>(proposal + slot - first) !== 0 : isCut(slot);
    if (!cut) hazard += load<f64>(pairAt(sent, intAt(neighbors, slot)));
  }
  respond(node, factorOf(node), hazard);
  const own = signal;
  let total = harm;
  for (let slot = first; slot < end; slot++) {
    if (proposed ? load<u8>(proposal + slot - first) !== 0 : isCut(slot)) continue;
    const other = intAt(neighbors, slot);
    let without = v128.load(pairAt(received, other));
    if (!isCut(slot)) without = f64x2.sub(without, v128.load(pairAt(sent, node)));
    const otherHazard = f64x2.extract_lane(without, 0);
    const otherCost = f64x2.extract_lane(without, 1);
    respond(other, factorOf(other), otherHazard);
    total -= harm + otherCost * signal;
    respond(other, factorOf(other), otherHazard + own);
    total += harm + otherCost * signal;
  }
  return total;
}

export function acceptProposal(node: i32): void {
  const first = intAt(offsets, node);
  for (let slot = first; slot < intAt(offsets, node + 1); slot++) {
    if ((load<u8>(proposal + slot - first) !== 0) !== isCut(slot)) flip(intAt(edgeOfSlot, slot));
  }
}
