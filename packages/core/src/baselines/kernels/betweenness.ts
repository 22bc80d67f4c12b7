// Brandes' betweenness (2001) from eight sources at once, one in each f64 lane of a node's cache line.
//
// A breadth-first search with one bit for each source lists the links that lie on shortest paths, with the
// lanes in which they do. Counting paths forwards and handing credit backwards are then flat loops over that
// list, with no branch to mispredict. A node's credit is (1 + dependency) / paths, which makes the backward
// step a plain sum: credit = 1 / paths + the credit of its successors.
import { intAt, setInt } from "../../wasm/kernels/lib/arrays";

/** Path counts start this low, 2^-960, because they pass 1e308 on large grids. Only ratios matter. */
const ONE_PATH: f64 = reinterpret<f64>((<u64>63) << 52);
/** For each set of lanes, a line with all bits set in those lanes. */
const LANE_MASKS = memory.data(256 * 64, 64);
for (let at = 0; at < 256 * 8; at++) store<i64>(LANE_MASKS + 8 * at, -((at >> (3 + (at & 7))) & 1));
/** How many times each lane's source counts. */
const WEIGHTS = memory.data(64, 64);

export let nodeCount: i32 = 0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** Set when edges are scored. */
export let edgeOfSlot: Optional<usize> = 0;

export let paths: usize = 0;
export let credit: usize = 0;
export let frontier: usize = 0;
export let reached: usize = 0;
/** One byte a node, padded to whole vectors: the lanes that have reached it, and those that did so at the current depth. */
export let seen: usize = 0;
export let arriving: usize = 0;
/** Each link is a node and one of its slots. */
export let links: usize = 0;
export let linkLanes: usize = 0;

/** Adds the dependencies of up to eight sources to the scores. */
export function addSources(sources: usize, weights: usize, count: i32, scores: usize): void {
  let width = 0;
  for (let lane = 0; lane < count; lane++) {
    const node = intAt(sources, lane);
    store<f64>(line(paths, node) + 8 * lane, ONE_PATH);
    store<f64>(WEIGHTS + 8 * lane, intAt(weights, lane));
    if (!load<u8>(arriving + node)) setInt(frontier, width++, node);
    store<u8>(arriving + node, <i32>load<u8>(arriving + node) | (1 << lane));
  }

  // Forwards, one depth at a time: list the links on shortest paths, and count the paths to each node.
  let reachedCount = 0;
  let linkCount = 0;
  while (width > 0) {
    sortNodes(frontier, width, arriving);
    reachedCount = markSeen(width, reachedCount);
    const first = linkCount;
    linkCount = listLinks(width, first);
    width = countPaths(first, linkCount);
  }

  // Backwards: hand credit from each node to its predecessors, and add it to the scores.
  sortNodes(reached, reachedCount, seen);
  for (let at = 0; at < reachedCount; at++) startCredit(intAt(reached, at));
  handBackCredit(linkCount);
  if (edgeOfSlot) scoreEdges(linkCount, scores);
  else {
    // A source is not between itself and others.
    for (let lane = 0; lane < count; lane++) store<f64>(line(paths, intAt(sources, lane)) + 8 * lane, 0);
    scoreNodes(reachedCount, scores);
  }

  // Clear the workspace for the next sources.
  for (let at = 0; at < reachedCount; at++) {
    const node = intAt(reached, at);
    for (let part = 0; part < 64; part += 16) v128.store(line(paths, node) + part, f64x2.splat(0));
    store<u8>(seen + node, 0);
  }
}

function line(array: usize, index: i32): usize {
  return array + ((<usize>index) << 6);
}

/**
 * Sorts a long list of nodes by reading it off their marks, so that their neighbours are then read in
 * sequence.
 */
function sortNodes(list: usize, length: i32, marks: usize): void {
  if (length <= (nodeCount + 1) >> 6) return;
  for (let first = 0, at = 0; at < length; first += 16) {
    let nodes = i8x16.bitmask(i8x16.ne(v128.load(marks + first), i8x16.splat(0)));
    for (; nodes && at < length; nodes &= nodes - 1) setInt(list, at++, first + ctz(nodes));
  }
}

function markSeen(width: i32, reachedCount: i32): i32 {
  for (let at = 0; at < width; at++) {
    const node = intAt(frontier, at);
    const before = load<u8>(seen + node);
    setInt(reached, reachedCount, node);
    reachedCount += i32(before === 0);
    store<u8>(seen + node, before | load<u8>(arriving + node));
  }
  return reachedCount;
}

function listLinks(width: i32, count: i32): i32 {
  const rows = neighbors;
  const seenBy = seen;
  const list = links;
  const listLanes = linkLanes;
  for (let at = 0; at < width; at++) {
    const node = intAt(frontier, at);
    const lanes = <u32>load<u8>(arriving + node);
    store<u8>(arriving + node, 0);
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const fresh = lanes & ~(<u32>load<u8>(seenBy + intAt(rows, slot)));
      store<i32>(list + 8 * count, node);
      store<i32>(list + 8 * count, slot, 4);
      store<u8>(listLanes + count, fresh);
      count += i32(fresh !== 0);
    }
  }
  return count;
}

/** Follows the links of one depth, and returns the width of the next frontier. */
function countPaths(first: i32, end: i32): i32 {
  let width = 0;
  for (let link = first; link < end; link++) {
    const other = intAt(neighbors, intAt(links, 2 * link + 1));
    const lanes = load<u8>(linkLanes + link);
    inline.always(addLanes(line(paths, other), line(paths, intAt(links, 2 * link)), line(LANE_MASKS, lanes)));
    const before = load<u8>(arriving + other);
    setInt(frontier, width, other);
    width += i32(before === 0);
    store<u8>(arriving + other, before | lanes);
  }
  return width;
}

function handBackCredit(linkCount: i32): void {
  for (let link = linkCount - 1; link >= 0; link--) {
    const from = line(credit, intAt(neighbors, intAt(links, 2 * link + 1)));
    const mask = line(LANE_MASKS, load<u8>(linkLanes + link));
    inline.always(addLanes(line(credit, intAt(links, 2 * link)), from, mask));
  }
}

function addLanes(to: usize, from: usize, mask: usize): void {
  v128.store(to, f64x2.add(v128.load(to), v128.and(v128.load(from), v128.load(mask))));
  v128.store(to, f64x2.add(v128.load(to, 16), v128.and(v128.load(from, 16), v128.load(mask, 16))), 16);
  v128.store(to, f64x2.add(v128.load(to, 32), v128.and(v128.load(from, 32), v128.load(mask, 32))), 32);
  v128.store(to, f64x2.add(v128.load(to, 48), v128.and(v128.load(from, 48), v128.load(mask, 48))), 48);
}

/** Weight / paths, and 0 in lanes without a path. */
function ownCredit(count: v128, part: i32): v128 {
  return v128.and(f64x2.div(v128.load(WEIGHTS + part), count), f64x2.gt(count, f64x2.splat(0)));
}

function startCredit(node: i32): void {
  for (let part = 0; part < 64; part += 16) {
    const counted = v128.load(line(paths, node) + part);
    // A pair with more shortest paths than even the shifted range holds is left out.
    const count = v128.and(counted, f64x2.le(counted, f64x2.splat(f64.MAX_VALUE)));
    v128.store(line(paths, node) + part, count);
    v128.store(line(credit, node) + part, inline.always(ownCredit(count, part)));
  }
}

function scoreNodes(reachedCount: i32, scores: usize): void {
  for (let at = 0; at < reachedCount; at++) {
    const node = intAt(reached, at);
    let sum = f64x2.splat(0);
    for (let part = 0; part < 64; part += 16) {
      const count = v128.load(line(paths, node) + part);
      const handed = f64x2.sub(v128.load(line(credit, node) + part), inline.always(ownCredit(count, part)));
      sum = f64x2.add(sum, f64x2.mul(count, handed));
    }
    inline.always(addScore(scores + 8 * node, sum));
  }
}

function scoreEdges(linkCount: i32, scores: usize): void {
  for (let link = 0; link < linkCount; link++) {
    const slot = intAt(links, 2 * link + 1);
    const counts = line(paths, intAt(links, 2 * link));
    const credits = line(credit, intAt(neighbors, slot));
    const mask = line(LANE_MASKS, load<u8>(linkLanes + link));
    let sum = f64x2.splat(0);
    for (let part = 0; part < 64; part += 16) {
      const flow = f64x2.mul(v128.load(counts + part), v128.load(credits + part));
      sum = f64x2.add(sum, v128.and(flow, v128.load(mask + part)));
    }
    inline.always(addScore(scores + 8 * intAt(edgeOfSlot, slot), sum));
  }
}

function addScore(address: usize, pair: v128): void {
  store<f64>(address, load<f64>(address) + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1));
}
