// Who is a case so far, and what stands in an infection's way.
import { intAt } from "../../../../../wasm/kernels/lib/arrays";
import { masks } from "../plans";

/** Times are in seconds. */
export const DAY: f64 = 86400;

/** A byte for each node. */
export let isCase: usize = 0;
/** The bit of the plan that is in force. */
let lane: i32 = 0;

export function usePlan(planLane: i32): void {
  lane = planLane;
}

/** Whether an exposure would infect now. Once it would not, it never will. */
export function isOpen(target: i32, item: i32): bool {
  return (<i32>load<u8>(isCase + target) | (intAt(masks, item) & lane)) === 0;
}
