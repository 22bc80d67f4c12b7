// Finds which of 64 plans leave no component of `limit` nodes. Each plan has a lane: one bit of every mask.
//
// A flood is a search of one component, in all the lanes that share its first node.
// 1. Flood the components one by one, with a queue. Put a lane on hold when its flood grows large.
// 2. Measure the floods on hold on the core (lib/core-sweeps.ts), if it is laid out. That settles most lanes.
// 3. Finish the floods still on hold together, in sweeps (lib/sweeps.ts).
// 4. Flood what is left in those lanes.
// A lane drops out as soon as one of its floods has visited `limit` nodes.

import { nodeCount } from "../../../../walk/kernels/lib/planned-network";
import { intAt, longAt, setInt, setLong } from "../../../../wasm/kernels/lib/arrays";
import { placeOfNode, reachedIn, sweepCore } from "./lib/core-sweeps";
import { flood, queue, startFloods, touched, unvisited } from "./lib/floods";
import { finishTogether } from "./lib/sweeps";
import { forgetVisits, lanesWithFewer, visitsIn } from "./lib/visit-counts";

/** A flood is put on hold when it has visited one node in this many. Empirical; it affects speed alone. */
const LARGE_FLOOD: i32 = 2048;

/** No flood is put on hold if the limit is below one node in this many. */
const SMALL_LIMIT: i32 = 64;

const giantSizes = memory.data(4 * 64, 4);
let onHold: i64 = 0;
/** Tells the host when a layout of the core would pay. */
export let batchesOnHold: State<i32> = 0;

/** Returns those of the lanes whose components all have fewer than `limit` nodes. */
export function survivors(lanes: i64, limit: i32): i64 {
  startFloods(lanes);
  forgetVisits(-1);
  onHold = 0;

  memory.fill(giantSizes, 0, 4 * 64);
  lanes = floodEach(
    lanes,
    limit,
    limit < nodeCount / SMALL_LIMIT ? i32.MAX_VALUE : 32 + nodeCount / LARGE_FLOOD,
  );
  if (lanes & onHold) batchesOnHold++;
  if (placeOfNode && lanes & onHold) lanes = decideOnCore(lanes, limit);
  const resumed = finishTogether(lanes & onHold, limit);
  const finished = lanes & ~onHold;

  // A component with half of all nodes is the largest, so its lane needs no further flood.
  const giant = resumed & ~lanesWithFewer((nodeCount + 1) >> 1);
  for (let rest = giant; rest; rest &= rest - 1) setInt(giantSizes, <i32>ctz(rest), visitsIn(<i32>ctz(rest)));

  forgetVisits(-1);
  onHold = 0;
  return finished | giant | floodEach(resumed & ~giant, limit, i32.MAX_VALUE);
}

/** Returns the lanes that have not lost. Those that have won leave `onHold`. */
function decideOnCore(lanes: i64, limit: i32): i64 {
  const isComplete = sweepCore(lanes & onHold);
  for (let rest = lanes & onHold; rest; rest &= rest - 1) {
    const lane = <i32>ctz(rest);
    const size = reachedIn(lane);
    if (size >= limit) lanes ^= rest & -rest;
    else if (isComplete && size >= (nodeCount + 1) >> 1) {
      setInt(giantSizes, lane, size);
      onHold ^= rest & -rest;
    }
  }
  return lanes;
}

/** The size of a surviving lane's largest component if that holds half of all nodes, and otherwise 0. */
export function giantSize(lane: i32): i32 {
  return intAt(giantSizes, lane);
}

/** Floods from each unvisited node. A lane drops out when it loses, and waits when its flood is on hold. */
function floodEach(lanes: i64, limit: i32, mostVisits: i32): i64 {
  for (let node = 0; node < nodeCount && (lanes & ~onHold) !== 0; node++) {
    const starting = longAt(unvisited, node) & lanes & ~onHold;
    if (!starting) continue;
    setLong(touched, node, longAt(touched, node) | starting);
    setInt(queue, 0, node);
    const visits = flood(1, starting, limit, mostVisits);
    if (visits >= min(limit, mostVisits)) lanes &= lanesWithFewer(limit);
    if (visits === mostVisits) onHold |= starting;
    else forgetVisits(starting);
  }
  return lanes;
}
