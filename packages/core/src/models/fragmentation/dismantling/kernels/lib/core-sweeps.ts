// Measures the floods on hold on the layout of ../../core.ts: sweeps cross the core alone, and one pass then takes
// in the fringe. It leaves the floods as they were.
import { nodeCount } from "../../../../../walk/kernels/lib/planned-network";
import { intAt, longAt, setInt, setLong } from "../../../../../wasm/kernels/lib/arrays";
import { queue, touched, unvisited } from "./floods";
import { marksInRow } from "./sweeps";
import { countMasks } from "./visit-counts";

/** Set once the core is laid out. */
export let placeOfNode: Optional<usize> = 0;
export let coreCount: Optional<i32> = 0;
export let coreOffsets: Optional<usize> = 0;
export let coreNeighbors: Optional<usize> = 0;
/** An i64 for each place: the lanes that reach it, and those whose plan leaves it in the network. */
export let reached: Optional<usize> = 0;
export let present: Optional<usize> = 0;

/** Floods that crawl, as along roads, are left to the queue. Empirical; it affects speed alone. */
const MOST_SWEEPS = 24;

const sizes = memory.data(4 * 64, 4);
/** The queue's memory lists the places in the core that some lane has yet to reach. */
let listedCount: i32 = 0;

/** False if the sweeps were given up, so that they may have missed some nodes. */
export function sweepCore(lanes: i64): bool {
  start(lanes);
  listedCount = coreCount;
  for (let place = 0; place < coreCount; place++) setInt(queue, place, place);
  let isComplete = false;
  for (let sweeps = 0; sweeps < MOST_SWEEPS && !isComplete; sweeps++) isComplete = !sweep(lanes);
  reachFringe();
  countMasks(reached, nodeCount, sizes);
  return isComplete;
}

/** The nodes of the flood's component, or 0 if the flood had not touched the core. */
export function reachedIn(lane: i32): i32 {
  return intAt(sizes, lane);
}

function start(lanes: i64): void {
  memory.fill(reached, 0, (<usize>coreCount) << 3);
  memory.fill(present, 0xff, (<usize>nodeCount) << 3);
  const marks = touched;
  const awaiting = unvisited;
  for (let node = 0, count = nodeCount; node < count; node++) {
    const waits = longAt(awaiting, node);
    const isTouched = longAt(marks, node);
    if (((isTouched | ~waits) & lanes) === 0) continue;
    const place = intAt(placeOfNode, node);
    setLong(present, place, waits | isTouched);
    setLong(reached, place, waits & isTouched & lanes);
  }
}

/** Whether it reached anything new. */
function sweep(lanes: i64): bool {
  const marks = reached;
  const open = present;
  const starts = coreOffsets;
  const others = coreNeighbors;
  const last = queue + ((<usize>listedCount) << 2);
  let kept = queue;
  let fresh: i64 = 0;
  for (let entry = queue; entry < last; entry += 4) {
    const place = load<i32>(entry);
    const before = longAt(marks, place);
    const wanted = longAt(open, place) & lanes & ~before;
    const arriving =
      wanted &
      inline.always(marksInRow(marks, others, intAt(starts, place), intAt(starts, place + 1), wanted));
    setLong(marks, place, before | arriving);
    fresh |= arriving;
    store<i32>(kept, place);
    kept += (<usize>(arriving !== wanted)) << 2;
  }
  listedCount = <i32>((kept - queue) >> 2);
  return fresh !== 0;
}

function reachFringe(): void {
  const marks = reached;
  const open = present;
  const starts = coreOffsets;
  const others = coreNeighbors;
  for (let place = coreCount, count = nodeCount; place < count; place++) {
    let near: i64 = 0;
    for (let slot = intAt(starts, place), end = intAt(starts, place + 1); slot < end; slot++)
      near |= longAt(marks, intAt(others, slot));
    setLong(marks, place, near & longAt(open, place));
  }
}
