// One outbreak, event by event. An exposure is judged when its time comes, so the host may stop an outbreak at any
// moment, read its cases, add to the plan and go on.
import { intAt, setDouble, setInt } from "../../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../../wasm/kernels/lib/random-bytes";
import { nodeCount } from "../contacts";
import { uniformAt } from "../draws";
import { laneHarms, wholeHarms } from "../plans";
import { drawFirstCases, periodOf, sampleKey } from "../sample";
import { furtherLinks } from "../smoothing";
import { addEvent, clearEvents, earliestStream, earliestTime, postponeEarliest } from "./events";
import { lapLength, nextExposure, openStream, recordOf, rowTimes } from "./exposures";
import { DAY, isCase, isOpen, usePlan } from "./state";

export let latentDays: Optional<f64> = 0;
/** Room for a link to each node. */
export let firstLinks: usize = 0;
/** The cases in the order of their infection: an i32 node and an f64 time for each. */
export let cases: usize = 0;
export let caseTimes: usize = 0;
export let caseCount: State<i32> = 0;

/** Sums each lane's harm over the samples from `from` up to `to`. */
export function sumHarms(key: f64, from: i32, to: i32, lanes: i32): void {
  memory.fill(laneHarms, 0, 8 * 32);
  for (let rest = lanes; rest; rest &= rest - 1) {
    let harm: i64 = 0;
    for (let sample = from; sample < to; sample++) {
      startOutbreak(key, sample, rest & -rest);
      runUntil(Infinity);
      for (let at = 0; at < caseCount; at++) harm += intAt(wholeHarms, intAt(cases, at));
    }
    store<f64>(laneHarms + 8 * ctz(rest), <f64>harm);
  }
}

/** Infects the first cases under the plan of this lane. On dated rows that is at a random moment of the first lap, and otherwise at 0. */
export function startOutbreak(key: f64, sample: i32, lane: i32): void {
  for (let at = 0; at < caseCount; at++) store<u8>(isCase + intAt(cases, at), 0);
  caseCount = 0;
  clearEvents();
  usePlan(lane);
  const end = drawFirstCases(key, sample, firstLinks, cases);
  const time = rowTimes ? floor(uniformAt(sampleKey, nodeCount + 1) * lapLength) : 0;
  for (let link = firstLinks; link < end; link += 8) {
    if (isOpen(load<i32>(link), load<i32>(link, 4))) addCase(load<i32>(link), time);
  }
  for (let at = 0; at < caseCount; at++) startInfection(intAt(cases, at), time);
}

/** Lets all happen that comes before this time. Returns the time of the next event, or Infinity. */
export function runUntil(end: f64): f64 {
  while (earliestTime() < end) {
    const time = earliestTime();
    const stream = earliestStream();
    const target = load<i32>(recordOf(stream));
    const infects = isOpen(target, load<i32>(recordOf(stream), 4));
    if (infects) addCase(target, time);
    postponeEarliest(nextExposure(stream));
    if (infects) startInfection(target, time);
  }
  return earliestTime();
}

function addCase(node: i32, time: f64): void {
  store<u8>(isCase + node, 1);
  setInt(cases, caseCount, node);
  setDouble(caseTimes, caseCount++, time);
}

function startInfection(node: i32, time: f64): void {
  const key = inline.always(randomAt(sampleKey, node));
  // Where time runs in whole days, a part of a day is rounded up or down at random, which keeps the mean.
  const from = time + DAY * (rowTimes ? latentDays : floor(latentDays + uniformAt(key, 1)));
  const until = from + DAY * inline.always(periodOf(node, inline.always(uniformAt(key, 0))));
  addEvent(openStream(node, from, until), node);
  if (furtherLinks) addEvent(openStream(nodeCount + node, from, until), nodeCount + node);
}
