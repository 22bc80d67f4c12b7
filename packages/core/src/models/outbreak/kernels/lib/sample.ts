// What both engines draw alike for one outbreak: its first cases, and each node's infectious period.
import { doubleAt, intAt, setInt } from "../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";
import { immune, leaks, nodeCount, noItem, periods, plansHoldNodes, scales } from "./contacts";
import { exponential, negativeLog, startStream, uniform } from "./draws";

/** The first cases are a list, or else this many nodes, or else each node with chance 1 − exp(−1 / firstGap). */
export let firstList: Optional<usize> = 0;
export let firstCount: Optional<i32> = 0;
export let firstGap: Optional<f64> = 0;
/** A byte for each node, all 0 between calls. */
export let flags: usize = 0;

/** Each node's draws start from this key and its own number. */
export let sampleKey: State<u64> = 0;

/**
 * Turns to another outbreak, and writes its first cases as links, each a target and the item that blocks it. Returns
 * their end. `key` is any number, and names a series. `scratch` has room for an i32 for each node.
 */
export function drawFirstCases(key: f64, sample: i32, link: usize, scratch: usize): usize {
  sampleKey = randomAt(reinterpret<u64>(key), sample);
  startStream(randomAt(sampleKey, nodeCount));
  if (firstList) {
    for (let at = 0; at < firstCount; at++) link = writeLink(link, intAt(firstList, at), noItem);
  } else if (firstCount > 0) {
    // Floyd's way to draw distinct nodes.
    for (let at = 0; at < firstCount; at++) {
      const last = nodeCount - firstCount + at;
      const pick = <i32>(uniform() * (last + 1));
      const node = load<u8>(flags + pick) ? last : pick;
      store<u8>(flags + node, 1);
      setInt(scratch, at, node);
      link = addFirstCase(link, node);
    }
    for (let at = 0; at < firstCount; at++) store<u8>(flags + intAt(scratch, at), 0);
  } else {
    let node = floor(exponential() * firstGap);
    for (; node < nodeCount; node += 1 + floor(exponential() * firstGap))
      link = addFirstCase(link, <i32>node);
  }
  return link;
}

function addFirstCase(link: usize, node: i32): usize {
  return load<u8>(immune + node) ? link : writeLink(link, node, itemOfExposure(node));
}

/** Returns the address of the next. */
export function writeLink(link: usize, target: i32, item: i32): usize {
  store<i32>(link, target);
  store<i32>(link, item, 4);
  return link + 8;
}

/** For a single exposure that has no edge. */
export function itemOfExposure(node: i32): i32 {
  const passesDose = !plansHoldNodes || (leaks !== 0 && uniform() < doubleAt(leaks, node));
  return passesDose ? noItem : node;
}

/** The node's infectious days, from a uniform draw. They never fall as the draw rises, or never rise. */
export function periodOf(node: i32, draw: f64): f64 {
  if (!periods) return 1 + floor(inline.always(negativeLog(draw)) * doubleAt(scales, 2 * node + 1));
  let period = 0;
  while (doubleAt(periods, period) < draw) period++;
  return period + 1;
}
