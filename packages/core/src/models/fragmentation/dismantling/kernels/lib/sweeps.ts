// Advances large floods by the bottom-up search of Beamer, Asanović and Patterson (2012): each node that is still
// unvisited looks for a neighbour that is touched. Nodes are in order of degree, so hardly a branch is mispredicted,
// and a few sweeps reach most of a giant component.
import { edgeOfSlot, neighbors, nodeCount, offsets } from "../../../../../walk/kernels/lib/planned-network";
import { intAt, longAt, setInt, setLong } from "../../../../../wasm/kernels/lib/arrays";
import { cutLanes, flood, pending, queue, touched, unvisited } from "./floods";
import { countVisits, LOG_SIZE, lanesWithFewer, visitLog } from "./visit-counts";

/** A sweep that visits fewer than one in this many of the nodes that it tries was slower than the queue. Empirical. */
const SPARSE_SWEEP: i32 = 24;

/** While sweeps go on, the queue's memory lists the nodes that are unvisited in some lane. */
let listedCount: i32 = 0;

/** Sweeps while that pays, and leaves the rest to the queue. Returns the lanes that stay below the limit. */
export function finishTogether(lanes: i64, limit: i32): i64 {
  if (!lanes) return 0;
  listedCount = nodeCount;
  for (let node = 0, list = queue, count = nodeCount; node < count; node++) setInt(list, node, node);
  for (let pays = true; pays; ) {
    const tried = listedCount;
    sweep(lanes);
    pays = visitListed(lanes) > tried / SPARSE_SWEEP;
    lanes &= lanesWithFewer(limit);
    if (!lanes) return 0;
  }

  sweep(lanes);
  let waiting = 0;
  for (let at = 0; at < listedCount; at++) {
    const node = intAt(queue, at);
    if (pending(node) & lanes) setInt(queue, waiting++, node);
  }
  flood(waiting, lanes, limit, i32.MAX_VALUE);
  return lanes & lanesWithFewer(limit);
}

/** Touches each listed node in the lanes in which a neighbour is touched. */
function sweep(lanes: i64): void {
  const list = queue;
  const marks = touched;
  const awaiting = unvisited;
  const starts = offsets;
  const others = neighbors;
  const cutsEdges = edgeOfSlot !== 0;
  for (let at = 0, count = listedCount; at < count; at++) {
    const node = intAt(list, at);
    const wanted = longAt(awaiting, node) & lanes;
    const end = intAt(starts, node + 1);
    let slot = intAt(starts, node);
    let near: i64 = 0;
    if (cutsEdges) for (; slot < end; slot++) near |= longAt(marks, intAt(others, slot)) & ~cutLanes(slot);
    else near = inline.always(marksInRow(marks, others, slot, end, wanted));
    setLong(marks, node, longAt(marks, node) | (near & wanted));
  }
}

/** The union of the marks in these slots, or of enough of them to hold the wanted lanes. */
export function marksInRow(marks: usize, others: usize, slot: i32, end: i32, wanted: i64): i64 {
  let near: i64 = 0;
  // Hubs have most of the slots, and are soon settled.
  for (; slot + 16 <= end; slot += 8) {
    near |=
      inline.always(marksOfFour(marks, others, slot)) | inline.always(marksOfFour(marks, others, slot + 4));
    if (!(wanted & ~near)) slot = end;
  }
  for (; slot + 4 <= end; slot += 4) near |= inline.always(marksOfFour(marks, others, slot));
  for (; slot < end; slot++) near |= longAt(marks, intAt(others, slot));
  return near;
}

function marksOfFour(marks: usize, others: usize, slot: i32): i64 {
  const at = others + ((<usize>slot) << 2);
  const first = longAt(marks, load<i32>(at)) | longAt(marks, load<i32>(at, 4));
  return first | longAt(marks, load<i32>(at, 8)) | longAt(marks, load<i32>(at, 12));
}

/** Visits the listed nodes that are pending, and returns how many there were. Those that are done leave the list. */
function visitListed(lanes: i64): i32 {
  const marks = touched;
  const awaiting = unvisited;
  const last = queue + ((<usize>listedCount) << 2);
  let kept = queue;
  let visits = 0;
  for (let entry = queue; entry < last; ) {
    let logged = visitLog;
    for (const end = min(last, entry + 4 * LOG_SIZE); entry < end; entry += 4) {
      const node = load<u32>(entry);
      const before = load<i64>(awaiting + (node << 3)) & lanes;
      const arriving = before & load<i64>(marks + (node << 3));
      store<i64>(awaiting + (node << 3), load<i64>(awaiting + (node << 3)) ^ arriving);
      store<i64>(logged, arriving);
      logged += (<usize>(arriving !== 0)) << 3;
      store<u32>(kept, node);
      kept += (<usize>(before !== arriving)) << 2;
    }
    visits += <i32>((logged - visitLog) >> 3);
    countVisits(logged);
  }
  listedCount = <i32>((kept - queue) >> 2);
  return visits;
}
