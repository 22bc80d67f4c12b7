// Simulated annealing on an epidemic plan. Each item in turn may enter or leave the plan, by the Metropolis
// rule on its benefit less a price. The price rises with the plan's size, which holds it near the budget.
import { floatAt, setFloat } from "../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";
import { benefitOf, flip, isChosen } from "./lib/benefit";
import { acceptProposal, extraCuts, proposalBenefit, propose } from "./lib/regroup";
import { allowed, edgeOfSlot, nodeCount } from "./lib/state";

export { benefitOf, flip } from "./lib/benefit";
export { propagatedBenefit } from "./lib/propagation";
export { exposeAll, relaxAll } from "./lib/state";

export let itemCount: i32 = 0;
/** A float32 for each item: its benefit when that was last worked out. */
export let benefits: usize = 0;

/** The terms of a sweep. The price is that at the budget, and rises by `stiffness` for each item beyond. */
export let temperature: f64 = 0;
export let price: f64 = 0;
export let stiffness: f64 = 0;
/** An item is looked at again when its last known benefit comes this close to moving it. */
export let margin: f64 = 0;
/** How many more items the plan holds than the budget. */
export let excess: i32 = 0;

/**
 * Each item is also looked at in one sweep of 16, and each node regroups its edges in one of 4. Empirical.
 */
const REFRESH_MASK: u64 = 15;
const REGROUP_MASK: u64 = 3;
/** A loss of more temperatures than this is not worth drawing for: it passes with chance e⁻⁸, or 0.03%. */
const HOPELESS: f64 = 8;

/** `key` is any number, and decides all the sweep's draws. */
export function sweep(key: f64): void {
  const stream = reinterpret<u64>(key);
  for (let item = 0; item < itemCount; item++) {
    if (load<u8>(allowed + item)) inline.always(tryItem(item, randomAt(stream, item)));
  }
  if (!edgeOfSlot) return;
  for (let node = 0; node < nodeCount; node++) tryRegroup(node, randomAt(stream, itemCount + node));
}

function tryItem(item: i32, bits: u64): void {
  const direction = isChosen(item) ? -1 : 1;
  const asked = price + stiffness * (<f64>excess + 0.5 * direction);

  // Working out a benefit is the costly step. Skip it if the last known one is far from moving the item.
  const knownLoss = bits & REFRESH_MASK ? direction * (asked - floatAt(benefits, item)) - margin : 0;
  if (knownLoss > HOPELESS * temperature) return;
  const acceptable = acceptableLoss(bits);
  if (knownLoss > acceptable) return;

  const benefit = benefitOf(item);
  setFloat(benefits, item, <f32>benefit);
  if (direction * (asked - benefit) >= acceptable) return;
  flip(item);
  excess += direction;
}

function tryRegroup(node: i32, bits: u64): void {
  if ((bits >> 1) & REGROUP_MASK) return;
  const asked = price + stiffness * excess;
  if (!propose(node, (bits & 1) === 0, asked)) return;
  const loss = extraCuts * (asked + 0.5 * stiffness * extraCuts) - proposalBenefit(node);
  if (loss >= acceptableLoss(bits)) return;
  acceptProposal(node);
  excess += extraCuts;
}

/** The Metropolis rule: a loss below this random bound passes, which has chance exp(−loss / temperature). */
function acceptableLoss(bits: u64): f64 {
  return -temperature * Math.log(<f64>((bits >> 32) + 1) / 4294967296.0);
}
