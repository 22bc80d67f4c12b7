// One outbreak as a random directed graph (Kenah and Robins 2007).
//
// A link from i to j means that i, if it is ever infected, infects j. So the cases are the nodes that links
// reach from the root, an extra node that is linked to the first cases. Each link names the item that blocks it
// if a plan holds that item: its target's dose, or its own edge.
//
// A node's links depend only on the sample's number and on the node. So they are drawn when they are first
// needed, and every plan meets the same outbreak.
//
// A contact of weight w passes the infection on within D days with chance 1 − exp(−h w D), where h = −ln(1 − beta).
// That is the chance that a Poisson process of rate h D has a point in a stretch of length w. So the contacts are
// laid end to end, and exponential jumps go from one link straight to the next.
import { doubleAt, intAt, setInt } from "../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";
import {
  contacts,
  firstAbove,
  immune,
  leaks,
  nodeCount,
  noItem,
  offsets,
  periods,
  plansHoldNodes,
  scales,
  sumBefore,
  weightSums,
} from "./contacts";
import { exponential, negativeLog, startStream, uniform } from "./draws";
import { drawFurtherTarget, furtherLinks, keptShare } from "./smoothing";

/** The first cases are a list, or else this many nodes, or else each node with chance 1 − exp(−1 / firstGap). */
export let firstList: Optional<usize> = 0;
export let firstCount: Optional<i32> = 0;
export let firstGap: Optional<f64> = 0;

/** Room for the most links that an outbreak can have. */
export let links: usize = 0;
/** Two i32 for each link. They are the infectious day on which it passes, without a dose and with one. */
export let days: Optional<usize> = 0;
/** Two addresses for each node: where its links start and end, or 0 if they are not drawn yet. */
export let linkRanges: usize = 0;
/** The nodes whose links are drawn, in that order. */
export let drawn: usize = 0;
export let drawnCount: State<i32> = 0;
/** A byte for each node, all 0 between calls. */
export let flags: usize = 0;

export let sampleKey: State<u64> = 0;
let nextLink: usize = 0;
/** Keeps days within an i32. */
const LAST_DAY: f64 = 1e9;

/** Forgets the last outbreak, and draws the first cases of the next. `key` is any number, and names a series. */
export function startSample(key: f64, sample: i32): void {
  for (let at = 0; at < drawnCount; at++) store<u32>(rangeOf(intAt(drawn, at)), 0);
  drawnCount = 0;
  sampleKey = randomAt(reinterpret<u64>(key), sample);
  nextLink = links;
  startStream(randomAt(sampleKey, nodeCount));
  if (firstList) for (let at = 0; at < firstCount; at++) addLink(intAt(firstList, at), noItem);
  else if (firstCount > 0) drawFirstCount();
  else {
    let node = floor(exponential() * firstGap);
    for (; node < nodeCount; node += 1 + floor(exponential() * firstGap)) addFirstCase(<i32>node);
  }
  store<u32>(rangeOf(nodeCount), links);
  store<u32>(rangeOf(nodeCount), nextLink, 4);
}

/** The address of the node's first link. Call it before `endOfLinks`. */
export function linksOf(node: i32): usize {
  if (!load<u32>(rangeOf(node))) drawLinks(node);
  return load<u32>(rangeOf(node));
}

export function endOfLinks(node: i32): usize {
  return load<u32>(rangeOf(node), 4);
}

function rangeOf(node: i32): usize {
  return linkRanges + ((<usize>node) << 3);
}

function addLink(target: i32, item: i32): void {
  store<i32>(nextLink, target);
  store<i32>(nextLink, item, 4);
  nextLink += 8;
}

/** Floyd's way to draw distinct nodes. The list of drawn nodes is free to hold them meanwhile. */
function drawFirstCount(): void {
  for (let at = 0; at < firstCount; at++) {
    const last = nodeCount - firstCount + at;
    const pick = <i32>(uniform() * (last + 1));
    const node = load<u8>(flags + pick) ? last : pick;
    store<u8>(flags + node, 1);
    setInt(drawn, at, node);
    addFirstCase(node);
  }
  for (let at = 0; at < firstCount; at++) store<u8>(flags + intAt(drawn, at), 0);
}

function addFirstCase(node: i32): void {
  if (!load<u8>(immune + node)) addLink(node, itemOfExposure(node));
}

/** For a single exposure that has no edge. */
function itemOfExposure(node: i32): i32 {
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

function drawLinks(node: i32): void {
  setInt(drawn, drawnCount++, node);
  store<u32>(rangeOf(node), nextLink);
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  if (first < end) {
    startStream(inline.always(randomAt(sampleKey, node)));
    const period = inline.always(periodOf(node, inline.always(uniform())));
    if (weightSums) inline.always(jumpByWeight(node, first, end, period));
    else inline.always(jumpByCount(node, first, end, period));
    if (furtherLinks) addFurtherLinks(node, period);
  }
  store<u32>(rangeOf(node), nextLink, 4);
}

function jumpByCount(node: i32, first: i32, end: i32, period: f64): void {
  const meanJump = doubleAt(scales, 2 * node) / period;
  for (let contact = first; ; contact++) {
    const jump = inline.always(exponential()) * meanJump;
    if (jump >= end - contact) return;
    contact += <i32>jump;
    if (furtherLinks && uniform() >= keptShare) continue;
    inline.always(copyContact(contact));
    if (days | leaks) timeLink(node, period, 1, jump - floor(jump));
  }
}

function jumpByWeight(node: i32, first: i32, end: i32, period: f64): void {
  const sums = weightSums;
  const meanJump = doubleAt(scales, 2 * node) / period;
  const total = doubleAt(sums, end - 1);
  for (let contact = first, passed: f64 = 0; ; contact++) {
    const point = passed + inline.always(exponential()) * meanJump;
    if (point >= total) return;
    contact = inline.always(firstAbove(sums, contact, end, point));
    passed = doubleAt(sums, contact);
    if (furtherLinks && uniform() >= keptShare) continue;
    inline.always(copyContact(contact));
    if (days | leaks) {
      const before = inline.always(sumBefore(sums, first, contact));
      timeLink(node, period, passed - before, (point - before) / (passed - before));
    }
  }
}

/** These are a Poisson process in time. They have no edge, so no edge plan blocks them. */
function addFurtherLinks(node: i32, period: f64): void {
  const meanGap = 1 / doubleAt(furtherLinks, 3 * node);
  let time = inline.always(exponential()) * meanGap;
  for (let room = doubleAt(furtherLinks, 3 * node + 1); time < period && room > 0; room--) {
    const target = inline.always(drawFurtherTarget(node));
    addLink(target, inline.always(itemOfExposure(target)));
    if (days) setDays(1 + floor(time), 1 + floor(time));
    time += inline.always(exponential()) * meanGap;
  }
}

function copyContact(contact: i32): void {
  store<u64>(nextLink, load<u64>(contacts + ((<usize>contact) << 3)));
  nextLink += 8;
}

/**
 * Finds the days of the last link. `share` is how far along the contact's stretch its point fell, and so how far
 * into the period. A dose that protects in part lets each day's infection through with the chance of its leak.
 */
function timeLink(node: i32, period: f64, weight: f64, share: f64): void {
  const link = nextLink - 8;
  const day = 1 + floor(share * period);
  let dosedDay = day;
  const leak = leaks ? doubleAt(leaks, load<i32>(link)) : 0;
  if (leak > 0) {
    const dailyChance = -leak * Math.expm1(-weight / doubleAt(scales, 2 * node));
    if (uniform() >= leak) dosedDay += 1 + floor(exponential() / -Math.log1p(-dailyChance));
    if (dosedDay <= period) store<i32>(link, noItem, 4);
  }
  if (days) setDays(day, dosedDay);
}

function setDays(day: f64, dosedDay: f64): void {
  const place = days + nextLink - 8 - links;
  store<i32>(place, <i32>min(day, LAST_DAY));
  store<i32>(place, <i32>min(dosedDay, LAST_DAY), 4);
}
