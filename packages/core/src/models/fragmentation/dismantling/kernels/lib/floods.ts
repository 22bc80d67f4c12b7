// The state of the floods in 64 lanes, and the breadth-first search that advances them.
import {
  edgeOfSlot,
  masks,
  neighbors,
  nodeCount,
  offsets,
} from "../../../../../walk/kernels/lib/planned-network";
import { intAt, longAt, setInt, setLong } from "../../../../../wasm/kernels/lib/arrays";
import { lanesWithFewer, logVisit } from "./visit-counts";

/** As `masks`, for lanes 32 to 63. */
export let upperMasks: usize = 0;
export let immune: usize = 0;
/** An i64 for each node: the lanes where it awaits a visit, and where a flood has touched it. */
export let unvisited: usize = 0;
export let touched: usize = 0;
/** A ring with room for every node and one more. */
export let queue: usize = 0;

export function startFloods(lanes: i64): void {
  const holdsNodes = edgeOfSlot === 0;
  for (let node = 0, count = nodeCount; node < count; node++) {
    const removed = holdsNodes ? inline.always(lanesHolding(node)) : 0;
    setLong(unvisited, node, lanes & ~removed & (<i64>load<u8>(immune + node) - 1));
  }
  memory.fill(touched, 0, (<usize>nodeCount) << 3);
}

function lanesHolding(item: i32): i64 {
  return (<i64>intAt(masks, item) & 0xffff_ffff) | ((<i64>intAt(upperMasks, item)) << 32);
}

/** The lanes in which the edge in this slot is cut. For edge plans only. */
export function cutLanes(slot: i32): i64 {
  return inline.always(lanesHolding(intAt(edgeOfSlot, slot)));
}

/** The lanes in which a flood has reached the node but not yet visited it. */
export function pending(node: i32): i64 {
  return longAt(touched, node) & longAt(unvisited, node);
}

/**
 * Works off the queue, which starts with `tail` nodes. A node is in it exactly while it has lanes pending. A lane
 * is given up soon after it has had `limit` visits.
 */
export function flood(tail: i32, lanes: i64, limit: i32, mostVisits: i32): i32 {
  let visits = 0;
  for (let head = 0; head !== tail && visits < mostVisits; visits++) {
    if ((visits & 255) === 255 && lanes & ~lanesWithFewer(limit)) {
      lanes &= lanesWithFewer(limit);
      tail = keepPending(head, tail, lanes);
      if (head === tail) break;
    }
    const node = intAt(queue, head);
    head = after(head);
    const arriving = pending(node) & lanes;
    setLong(unvisited, node, longAt(unvisited, node) & ~arriving);
    inline.always(logVisit(arriving));
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const other = intAt(neighbors, slot);
      const passing = longAt(unvisited, other) & (edgeOfSlot ? arriving & ~cutLanes(slot) : arriving);
      if (!passing) continue;
      if (!(pending(other) & lanes)) {
        setInt(queue, tail, other);
        tail = after(tail);
      }
      setLong(touched, other, longAt(touched, other) | passing);
    }
  }
  return visits;
}

/** Drops the queue's nodes that none of these lanes waits at, and returns its new tail. */
function keepPending(head: i32, tail: i32, lanes: i64): i32 {
  let kept = head;
  for (let at = head; at !== tail; at = after(at)) {
    if (!(pending(intAt(queue, at)) & lanes)) continue;
    setInt(queue, kept, intAt(queue, at));
    kept = after(kept);
  }
  return kept;
}

function after(at: i32): i32 {
  return at === nodeCount ? 0 : at + 1;
}
