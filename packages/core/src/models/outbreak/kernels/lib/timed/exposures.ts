// The exposures that a case causes, one at a time and in order.
//
// Here a node's contacts are rows in order of time, which repeat in laps. A static network is the case of a lap of one
// day, with all its rows at one moment. Whether a row exposes its target in a lap depends only on the sample, the lap and
// the row, and not on when its source fell ill. So all plans meet the same exposures.
//
// The rows' hazards lie end to end in blocks, and exponential jumps go from the start of a block, or from one exposure,
// straight to the next.
import { doubleAt, intAt } from "../../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../../wasm/kernels/lib/random-bytes";
import { contacts, firstAbove, leaks, nodeCount, noItem, offsets, sumBefore } from "../contacts";
import { exponential, negativeLog, startStream, uniformAt } from "../draws";
import { itemOfExposure, sampleKey, writeLink } from "../sample";
import { drawFurtherTarget, furtherLinks, keptShare } from "../smoothing";
import { DAY, isOpen } from "./state";

export let lapLength: f64 = 0;
/** An f64 for each row: its time in the lap. Off if all are at its start. */
export let rowTimes: Optional<usize> = 0;
/** The rows of a block, a power of two, and for each row the f64 sum of its block's hazards up to it. */
export let blockRows: i32 = 0;
export let hazardSums: usize = 0;
/** A record for each stream of exposures. Stream i has node i's rows, and stream nodeCount + i its further links. */
export let streams: usize = 0;

/** A record starts with the next exposure, as a link. The source is infectious after FROM, up to and with UNTIL. */
const FROM = 8;
const UNTIL = 16;
/** For rows, the start of the lap and the row to try next. For further links, the days that have passed. */
const LAP = 24;
const ROW = 32;
const RECORD: usize = 40;

/** Places in the sample's own stream, which keep these draws apart from the nodes'. */
const LEAK_DRAWS = -1;
const KEPT_DRAWS = -2;
const FURTHER_DRAWS = -3;
const ROW_DRAWS = -4;

export function recordOf(stream: i32): usize {
  return streams + RECORD * <usize>stream;
}

function timeOf(row: i32): f64 {
  return rowTimes ? doubleAt(rowTimes, row) : 0;
}

function blockOf(row: i32, first: i32): i32 {
  return first + ((row - first) & -blockRows);
}

function keyAt(draws: i32, time: f64): u64 {
  return inline.always(randomAt(inline.always(randomAt(sampleKey, draws)), reinterpret<u64>(time)));
}

/** Returns the time of the stream's first exposure, or Infinity. */
export function openStream(stream: i32, from: f64, until: f64): f64 {
  const record = recordOf(stream);
  store<f64>(record, from, FROM);
  store<f64>(record, until, UNTIL);
  if (stream >= nodeCount) {
    store<f64>(record, 0, LAP);
    return nextFurtherLink(stream - nodeCount, record);
  }
  const first = intAt(offsets, stream);
  const end = intAt(offsets, stream + 1);
  if (first === end) return Infinity;
  const lap = floor(from / lapLength) * lapLength;
  const isOver = lap + timeOf(end - 1) <= from;
  store<f64>(record, lap, LAP);
  store<i32>(record, isOver ? end : inline.always(blockAfter(from - lap, first, end)), ROW);
  return nextRow(stream, record);
}

/** The start of the first block that has a row after this time, or of the one before. */
function blockAfter(time: f64, first: i32, end: i32): i32 {
  for (let left = ((end - first - 1) >> ctz(blockRows)) + 1; left > 1; left -= left >> 1) {
    const middle = first + (left >> 1) * blockRows;
    first = select<i32>(middle, first, doubleAt(rowTimes, middle) <= time);
  }
  return first;
}

/** Moves on to the next exposure that could still infect. Returns its time, or Infinity. */
export function nextExposure(stream: i32): f64 {
  const record = recordOf(stream);
  return stream < nodeCount ? nextRow(stream, record) : nextFurtherLink(stream - nodeCount, record);
}

function nextRow(source: i32, record: usize): f64 {
  const sums = hazardSums;
  const first = intAt(offsets, source);
  const end = intAt(offsets, source + 1);
  const until = load<f64>(record, UNTIL);
  let lap = load<f64>(record, LAP);
  let row = load<i32>(record, ROW);
  let key = inline.always(keyAt(ROW_DRAWS, lap));
  for (let jumps = 2 * (end - first) + 128, laps = 0; jumps > 0; jumps--) {
    if (row === end) {
      if (++laps > 1 && nextOpenRow(source, first, end) === end) return Infinity;
      row = first;
      lap += lapLength;
      key = inline.always(keyAt(ROW_DRAWS, lap));
    }
    if (lap + timeOf(row) > until) return Infinity;
    const block = blockOf(row, first);
    const stop = min(end, block + blockRows);
    const point =
      inline.always(sumBefore(sums, block, row)) +
      inline.always(negativeLog(inline.always(uniformAt(key, row))));
    if (point >= doubleAt(sums, stop - 1)) row = stop;
    else {
      row = inline.always(rowAt(point, block, stop)) + 1;
      if (inline.always(takeRow(source, record, lap, row - 1))) return lap + timeOf(row - 1);
    }
  }
  return skipLaps(source, record, lap, row);
}

/** The row of a block that this point of its hazards falls in. Rows mostly weigh the same, so proportion finds it at once. */
function rowAt(point: f64, block: i32, stop: i32): i32 {
  const sums = hazardSums;
  const guess = min(stop - 1, block + <i32>((point / doubleAt(sums, stop - 1)) * (stop - block)));
  const isRight = inline.always(sumBefore(sums, block, guess)) <= point && point < doubleAt(sums, guess);
  return isRight ? guess : firstAbove(sums, block, stop, point);
}

/** Makes the row the stream's next exposure, if it falls in the infectious period and could infect. */
function takeRow(source: i32, record: usize, lap: f64, row: i32): bool {
  const time = lap + timeOf(row);
  const elapsed = time - load<f64>(record, FROM);
  const target = intAt(contacts, 2 * row);
  let item = intAt(contacts, 2 * row + 1);
  // One draw for each contact and infectious day, however many rows the day has.
  if (leaks && drawOfPair(keyAt(LEAK_DRAWS, ceil(elapsed / DAY)), source, target) < doubleAt(leaks, target))
    item = noItem;
  if (!isOpen(target, item) || elapsed <= 0 || time > load<f64>(record, UNTIL) || isDropped(source, target))
    return false;
  writeLink(record, target, item);
  store<f64>(record, lap, LAP);
  store<i32>(record, row + 1, ROW);
  return true;
}

function drawOfPair(key: u64, source: i32, target: i32): f64 {
  return uniformAt(key, ((<u64>source) << 32) | target);
}

/** Smoothing drops some recorded contacts for the whole outbreak. */
function isDropped(source: i32, target: i32): bool {
  return furtherLinks !== 0 && drawOfPair(keyAt(KEPT_DRAWS, 0), source, target) >= keptShare;
}

/** The first row from this one on that can still infect in some lap, or else `end`. */
function nextOpenRow(source: i32, row: i32, end: i32): i32 {
  for (; row < end; row++) {
    const target = intAt(contacts, 2 * row);
    const canLeak = leaks !== 0 && doubleAt(leaks, target) > 0;
    if (isOpen(target, canLeak ? noItem : intAt(contacts, 2 * row + 1)) && !isDropped(source, target)) break;
  }
  return row;
}

/**
 * For a long infection that has little left to infect, where jumps would be wasted lap after lap. It draws how many
 * laps each row that can still infect lets pass, and goes straight to the earliest.
 */
function skipLaps(source: i32, record: usize, lap: f64, next: i32): f64 {
  const first = intAt(offsets, source);
  const end = intAt(offsets, source + 1);
  while (true) {
    startStream(randomAt(keyAt(ROW_DRAWS, lap), ~(((<u64>source) << 32) | next)));
    let fewest: f64 = Infinity;
    let earliest = first;
    for (let row = nextOpenRow(source, first, end); row < end; row = nextOpenRow(source, row + 1, end)) {
      const hazard = doubleAt(hazardSums, row) - sumBefore(hazardSums, blockOf(row, first), row);
      const laps = floor(exponential() / hazard) + <f64>(row < next);
      if (laps >= fewest) continue;
      fewest = laps;
      earliest = row;
    }
    lap += fewest * lapLength;
    if (fewest === Infinity || lap + timeOf(earliest) > load<f64>(record, UNTIL)) return Infinity;
    if (takeRow(source, record, lap, earliest)) return lap + timeOf(earliest);
    next = earliest + 1;
  }
}

/** These are a Poisson process in time, and each acts at the end of its day. */
function nextFurtherLink(source: i32, record: usize): f64 {
  for (let days = load<f64>(record, LAP); ; ) {
    startStream(randomAt(keyAt(FURTHER_DRAWS, days), source));
    days += exponential() / doubleAt(furtherLinks, 3 * source);
    const time = load<f64>(record, FROM) + ceil(days) * DAY;
    if (!(time <= load<f64>(record, UNTIL))) return Infinity;
    const target = drawFurtherTarget(source);
    const item = itemOfExposure(target);
    if (!isOpen(target, item)) continue;
    writeLink(record, target, item);
    store<f64>(record, days, LAP);
    return time;
  }
}
