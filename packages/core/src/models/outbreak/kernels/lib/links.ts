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
  leaks,
  nodeCount,
  noItem,
  offsets,
  scales,
  sumBefore,
  weightSums,
} from "./contacts";
import { exponential, startStream, uniform } from "./draws";
import { drawFirstCases, itemOfExposure, periodOf, sampleKey, writeLink } from "./sample";
import { drawFurtherTarget, furtherLinks, keptShare } from "./smoothing";

/** Room for the most links that an outbreak can have. */
export let links: usize = 0;

/** Two addresses for each node: where its links start and end, or 0 if they are not drawn yet. */
export let linkRanges: usize = 0;
/** The nodes whose links are drawn, in that order. */
export let drawn: usize = 0;
export let drawnCount: State<i32> = 0;

let nextLink: usize = 0;

/** Forgets the last outbreak, and draws the first cases of the next. `key` is any number, and names a series. */
export function startSample(key: f64, sample: i32): void {
  for (let at = 0; at < drawnCount; at++) store<u32>(rangeOf(intAt(drawn, at)), 0);
  drawnCount = 0;
  nextLink = drawFirstCases(key, sample, links, drawn);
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
    if (leaks) passLeakyDose(node, period, 1, jump - floor(jump));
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
    if (leaks) {
      const before = inline.always(sumBefore(sums, first, contact));
      passLeakyDose(node, period, passed - before, (point - before) / (passed - before));
    }
  }
}

/** These are a Poisson process in time. They have no edge, so no edge plan blocks them. */
function addFurtherLinks(node: i32, period: f64): void {
  const meanGap = 1 / doubleAt(furtherLinks, 3 * node);
  let time = inline.always(exponential()) * meanGap;
  for (let room = doubleAt(furtherLinks, 3 * node + 1); time < period && room > 0; room--) {
    const target = inline.always(drawFurtherTarget(node));
    nextLink = inline.always(writeLink(nextLink, target, inline.always(itemOfExposure(target))));
    time += inline.always(exponential()) * meanGap;
  }
}

function copyContact(contact: i32): void {
  store<u64>(nextLink, load<u64>(contacts + ((<usize>contact) << 3)));
  nextLink += 8;
}

/**
 * A leaky dose lets each day's infection through with the chance of its leak, and then does not block the last link.
 * `share` is how far along the contact's stretch the link's point fell, and so how far into the period.
 */
function passLeakyDose(node: i32, period: f64, weight: f64, share: f64): void {
  const link = nextLink - 8;
  const leak = doubleAt(leaks, load<i32>(link));
  if (leak === 0) return;
  const dailyChance = -leak * Math.expm1(-weight / doubleAt(scales, 2 * node));
  let day = 1 + floor(share * period);
  if (uniform() >= leak) day += 1 + floor(exponential() / -Math.log1p(-dailyChance));
  if (day <= period) store<i32>(link, noItem, 4);
}
