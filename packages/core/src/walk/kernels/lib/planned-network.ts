// A network under a batch of plans, as the screening kernels see it.
import { intAt } from "../../../wasm/kernels/lib/arrays";

export let nodeCount: i32 = 0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** One mask for each node, or for each edge: the lanes whose plan holds it. */
export let masks: usize = 0;
/** Set for edge plans only. */
export let edgeOfSlot: Optional<usize> = 0;

/** The lanes in which the node is vaccinated. */
export function vaccinatedLanes(node: i32): i32 {
  return edgeOfSlot ? 0 : intAt(masks, node);
}

/** The lanes in which the edge in this slot is cut. For edge plans only. */
export function cutLanes(slot: i32): i32 {
  return intAt(masks, intAt(edgeOfSlot, slot));
}
