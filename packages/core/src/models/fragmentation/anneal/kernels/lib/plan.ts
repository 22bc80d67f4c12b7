// A node plan, and the parts that the kept nodes are grouped in. The number of an empty part is used again.
import { doubleAt, intAt, setInt } from "../../../../../wasm/kernels/lib/arrays";

export let nodeCount: i32 = 0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** A byte for each node: whether a plan may hold it. */
export let allowed: usize = 0;
/** An f64 for each node, unless every node costs 1. */
export let costs: Optional<usize> = 0;

/** The first `count` are the plan, in no order. `spent` is their cost. */
export let removed: usize = 0;
export let count: i32 = 0;
export let spent: State<f64> = 0;

/** The part of a node that is out of the network. */
export const OUT: i32 = -1;
export let partOf: usize = 0;
export let sizes: usize = 0;
/** The pairs of nodes that share a part. No more than these are connected. */
export let pairsInParts: State<i64> = 0;
export let spare: usize = 0;
let spareCount: i32 = 0;
let opened: i32 = 0;

export function costOf(node: i32): f64 {
  return costs ? doubleAt(costs, node) : 1;
}

export function addToPlan(node: i32): void {
  setInt(removed, count++, node);
  spent += inline.always(costOf(node));
}

export function dropFromPlan(at: i32): void {
  spent -= inline.always(costOf(intAt(removed, at)));
  setInt(removed, at, intAt(removed, --count));
}

/** Adds up the costs afresh, so that rounding errors do not build up. */
export function recount(): void {
  let sum: f64 = 0;
  for (let at = 0; at < count; at++) sum += inline.always(costOf(intAt(removed, at)));
  spent = sum;
}

/** Forgets all parts. Every node that is not out must then enter a new one. */
export function clearParts(): void {
  spareCount = opened = 0;
  pairsInParts = 0;
}

/** Starts an empty part, and returns its number. */
export function openPart(): i32 {
  const part = spareCount > 0 ? intAt(spare, --spareCount) : opened++;
  setInt(sizes, part, 0);
  return part;
}

export function enter(node: i32, part: i32): void {
  const size = intAt(sizes, part);
  setInt(partOf, node, part);
  setInt(sizes, part, size + 1);
  pairsInParts += size;
}

export function leave(node: i32): void {
  const part = intAt(partOf, node);
  const size = intAt(sizes, part) - 1;
  setInt(partOf, node, OUT);
  setInt(sizes, part, size);
  pairsInParts -= size;
  if (size === 0) setInt(spare, spareCount++, part);
}
