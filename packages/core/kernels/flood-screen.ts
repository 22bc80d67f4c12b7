// Finds which of 32 plans leave no component of `limit` nodes, by flooding with one bit for each plan.
//
// Most plans lose at once to a flood from the incumbent's largest component. That flood sweeps the nodes
// in order, hubs first, which reads memory in sequence and lets the lanes arrive at a node together.
// When sweeps find little to do, a queue takes over; it also floods all the other components.
import { intAt, setInt } from "./lib/arrays";
import { cutLanes, edgeOfSlot, neighbors, nodeCount, offsets, vaccinatedLanes } from "./lib/planned-network";
import { forgetVisits, lanesWithFewer, logVisit, visitsLogged } from "./lib/visit-counts";

export { edgeOfSlot, masks, neighbors, nodeCount, offsets } from "./lib/planned-network";

export let immune: usize = 0;
/** For each node, padded to whole vectors: the lanes where it awaits a visit, and where a flood has touched it. */
export let open: usize = 0;
export let touched: usize = 0;
/** A ring with room for every node and one more. */
export let queue: usize = 0;

/** A sweep that visits fewer than one node in this many was slower than the queue. */
const SPARSE_SWEEP: i32 = 128;

/** Returns those of the lanes whose components all have fewer than `limit` nodes. */
export function survivors(lanes: i32, limit: i32, seeds: usize, seedCount: i32): i32 {
  for (let node = 0; node < nodeCount; node++) {
    setInt(open, node, load<u8>(immune + node) ? 0 : lanes & ~vaccinatedLanes(node));
  }
  memory.fill(touched, 0, (<usize>nodeCount) << 2);
  for (let at = 0, unseeded = lanes; at < seedCount && unseeded; at++) {
    const seed = intAt(seeds, at);
    setInt(touched, seed, intAt(open, seed) & unseeded);
    unseeded &= ~intAt(open, seed);
  }

  forgetVisits();
  for (let visits = nodeCount; visits > nodeCount / SPARSE_SWEEP; ) {
    visits = sweep(lanes);
    lanes &= lanesWithFewer(limit);
    if (!lanes) return 0;
  }
  let waiting = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (pending(node) & lanes) setInt(queue, waiting++, node);
  }
  flood(waiting, lanes);
  lanes &= lanesWithFewer(limit);

  for (let node = 0; node < nodeCount && lanes; node++) {
    if (!(intAt(open, node) & lanes)) continue;
    forgetVisits();
    setInt(touched, node, lanes);
    setInt(queue, 0, node);
    flood(1, lanes);
    if (visitsLogged() >= limit) lanes &= lanesWithFewer(limit);
  }
  return lanes;
}

function pending(node: i32): i32 {
  return intAt(touched, node) & intAt(open, node);
}

function visit(node: i32, arriving: i32): void {
  setInt(open, node, intAt(open, node) & ~arriving);
  inline.always(logVisit(arriving));
}

function sweep(lanes: i32): i32 {
  const before = visitsLogged();
  const wanted = i32x4.splat(lanes);
  const marks = touched;
  const others = neighbors;
  for (let first = 0; first < nodeCount; first += 4) {
    const at = (<usize>first) << 2;
    if (!v128.any_true(v128.and(wanted, v128.and(v128.load(marks + at), v128.load(open + at))))) continue;
    for (let node = first; node < first + 4; node++) {
      const arriving = pending(node) & lanes;
      if (!arriving) continue;
      inline.always(visit(node, arriving));
      const end = intAt(offsets, node + 1);
      if (edgeOfSlot) {
        for (let slot = intAt(offsets, node); slot < end; slot++) {
          const other = intAt(others, slot);
          setInt(marks, other, intAt(marks, other) | (arriving & ~cutLanes(slot)));
        }
      } else {
        for (let slot = intAt(offsets, node); slot < end; slot++) {
          const other = intAt(others, slot);
          setInt(marks, other, intAt(marks, other) | arriving);
        }
      }
    }
  }
  return visitsLogged() - before;
}

/** Empties the queue, which starts with `tail` nodes. A node is in it exactly while it has lanes pending. */
function flood(tail: i32, lanes: i32): void {
  for (let head = 0; head !== tail; head = head === nodeCount ? 0 : head + 1) {
    const node = intAt(queue, head);
    const arriving = pending(node) & lanes;
    inline.always(visit(node, arriving));
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const other = intAt(neighbors, slot);
      const passing = intAt(open, other) & (edgeOfSlot ? arriving & ~cutLanes(slot) : arriving);
      if (!passing) continue;
      if (!(pending(other) & lanes)) {
        setInt(queue, tail, other);
        tail = tail === nodeCount ? 0 : tail + 1;
      }
      setInt(touched, other, intAt(touched, other) | passing);
    }
  }
}
