// The network and the disease, as the host lays them out.
import { doubleAt } from "../../../../wasm/kernels/lib/arrays";

/** The root's number. */
export let nodeCount: i32 = 0;
/** The item of a link that nothing blocks. No plan holds it. */
export let noItem: i32 = 0;
export let plansHoldNodes: bool = true;

/** Node i's contacts are those from offsets[i] up to offsets[i + 1]. */
export let offsets: usize = 0;
/** Two i32 for each contact, as for each link: its target and its item. */
export let contacts: usize = 0;
/** An f64 for each contact: the weights of its node's contacts up to this one. Off if every weight is 1. */
export let weightSums: Optional<usize> = 0;
/** Two f64 for each node: 1 / h, and 1 / −ln(1 − mu). */
export let scales: usize = 0;
/** The f64 chance that an infectious period lasts at most 1, 2, … days. Off if periods are geometric. */
export let periods: Optional<usize> = 0;
/** An f64 for each node: 1 − efficacy. Off if every dose protects fully. */
export let leaks: Optional<usize> = 0;
export let immune: usize = 0;

/** The first place from `first` up to `end` whose sum is above the point, or else the last. It bisects without branches. */
export function firstAbove(sums: usize, first: i32, end: i32, point: f64): i32 {
  for (let left = end - first; left > 1; left -= left >> 1) {
    first += (left >> 1) & -(<i32>(doubleAt(sums, first + (left >> 1) - 1) <= point));
  }
  return first;
}

/** The weights of a node's contacts from `first` up to, but not including, this one. */
export function sumBefore(sums: usize, first: i32, contact: i32): f64 {
  return contact > first ? doubleAt(sums, contact - 1) : 0;
}
