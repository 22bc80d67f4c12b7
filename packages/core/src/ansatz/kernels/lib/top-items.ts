// Picks each lane's highest-scoring items without storing or sorting all scores. Given two bounds that
// bracket a lane's cut-off, items above them are in, items below are out, and only the few between are
// listed and ranked. An item is listed as one 64-bit key, so that ties go to the lower item.
import { doubleAt, floatAt, intAt, setDouble, setInt } from "../../../wasm/kernels/lib/arrays";
import { QUAD, ROW } from "../../../wasm/kernels/lib/lanes";

/** One mask for each item: the lanes whose plan holds it. */
export let masks: usize = 0;
export let allowed: usize = 0;
/** Room for `itemCount` keys in each lane. Only the pages in use take up memory. */
export let lists: usize = 0;
export let itemCount: i32 = 0;
/** Set where items have costs: an f64 for each, and as an f32 the factor on its score. */
export let costs: Optional<usize> = 0;
export let thrift: Optional<usize> = 0;

export const lowerBounds = memory.data(64, 16);
export const upperBounds = memory.data(64, 16);
const aboveCounts = memory.data(64, 16);
const aboveCosts = memory.data(128, 16);
const listLengths = memory.data(64, 16);
/** Sums of score − score: NaN in a lane that has met a score that is not finite. */
const faults = memory.data(64, 16);

export function startPicking(): void {
  memory.fill(aboveCounts, 0, ROW);
  memory.fill(aboveCosts, 0, 2 * ROW);
  memory.fill(listLengths, 0, ROW);
  memory.fill(faults, 0, ROW);
}

/**
 * Sorts the scores of items from, from + stride, … into in (bit `shift` + lane of the mask), out and listed.
 */
export function classify(scores: usize, from: i32, to: i32, stride: i32, shift: i32): void {
  const mayHold = allowed;
  let faultsA = v128.load(faults);
  let faultsB = v128.load(faults, 16);
  let faultsC = v128.load(faults, 32);
  let faultsD = v128.load(faults, 48);
  for (let item = from; item < to; item += stride, scores += ROW) {
    if (!load<u8>(mayHold + item)) continue;
    const a = v128.load(scores);
    const b = v128.load(scores, 16);
    const c = v128.load(scores, 32);
    const d = v128.load(scores, 48);
    faultsA = v128.or(faultsA, f32x4.sub(a, a));
    faultsB = v128.or(faultsB, f32x4.sub(b, b));
    faultsC = v128.or(faultsC, f32x4.sub(c, c));
    faultsD = v128.or(faultsD, f32x4.sub(d, d));
    const notBelow = laneBytes(
      f32x4.ge(a, v128.load(lowerBounds)),
      f32x4.ge(b, v128.load(lowerBounds, 16)),
      f32x4.ge(c, v128.load(lowerBounds, 32)),
      f32x4.ge(d, v128.load(lowerBounds, 48)),
    );
    if (!v128.any_true(notBelow)) continue;

    const above = i8x16.bitmask(
      laneBytes(
        inline.always(countAbove(a, 0)),
        inline.always(countAbove(b, QUAD)),
        inline.always(countAbove(c, 2 * QUAD)),
        inline.always(countAbove(d, 3 * QUAD)),
      ),
    );
    setInt(masks, item, intAt(masks, item) | (above << shift));
    for (let lanes = costs ? above : 0; lanes; lanes &= lanes - 1) {
      setDouble(aboveCosts, ctz(lanes), doubleAt(aboveCosts, ctz(lanes)) + doubleAt(costs, item));
    }
    for (let between = i8x16.bitmask(notBelow) & ~above; between; between &= between - 1) {
      const lane = ctz(between);
      const length = intAt(listLengths, lane);
      const key = inline.always(keyOf(load<f32>(scores + (lane << 2)), item));
      store<i64>(inline.always(listOf(lane)) + ((<usize>length) << 3), key);
      setInt(listLengths, lane, length + 1);
    }
  }
  v128.store(faults, faultsA);
  v128.store(faults, faultsB, 16);
  v128.store(faults, faultsC, 32);
  v128.store(faults, faultsD, 48);
}

/** Makes them scores per cost. A negative score is multiplied instead, so that a dearer item always ranks lower. */
export function scorePerCost(scores: usize, from: i32, to: i32, stride: i32): void {
  for (let item = from; item < to; item += stride, scores += ROW) {
    const up = f32x4.splat(floatAt(thrift, item));
    const down = f32x4.splat(1 / floatAt(thrift, item));
    for (let quad: usize = 0; quad < ROW; quad += QUAD) {
      const score = v128.load(scores + quad);
      v128.store(scores + quad, f32x4.mul(score, v128.bitselect(up, down, f32x4.gt(score, f32x4.splat(0)))));
    }
  }
}

function countAbove(score: v128, quad: usize): v128 {
  const above = f32x4.gt(score, v128.load(upperBounds + quad));
  v128.store(aboveCounts + quad, i32x4.sub(v128.load(aboveCounts + quad), above));
  return above;
}

function laneBytes(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

export function allFinite(lane: i32): bool {
  return intAt(faults, lane) === 0;
}

export function listLength(lane: i32): i32 {
  return intAt(listLengths, lane);
}

/** The score at a rank (0 is the highest) among the first `length` listed items. The higher ones are left before it. */
export function scoreAtRank(lane: i32, rank: i32, length: i32): f32 {
  moveHighestFirst(listOf(lane), length, rank);
  return reinterpret<f32>(flipNegative(load<i32>(listOf(lane) + ((<usize>rank) << 3), 4)));
}

/** How many of the lane's highest listed items the money buys, by bisection. They are left at the list's start. */
export function affordableCount(lane: i32, money: f64): i32 {
  const list = listOf(lane);
  let low = 0;
  for (let high = listLength(lane); low < high; ) {
    const middle = (low + high) >> 1;
    moveHighestFirst(list + ((<usize>low) << 3), high - low, middle - low);
    let cost: f64 = 0;
    for (let at = low; at <= middle; at++) cost += doubleAt(costs, ~load<i32>(list + ((<usize>at) << 3)));
    if (cost > money) high = middle;
    else {
      money -= cost;
      low = middle + 1;
    }
  }
  return low;
}

/** Fills the lane's plan up to the budget from its list. False if the bounds missed the cut-off. */
export function completePlan(lane: i32, budget: f64, shift: i32): bool {
  const list = listOf(lane);
  let wanted: i32;
  if (costs) {
    const money = budget - doubleAt(aboveCosts, lane);
    if (money < 0) return false;
    wanted = affordableCount(lane, money);
    if (wanted === listLength(lane) && floatAt(lowerBounds, lane) > -Infinity) return false;
  } else {
    wanted = <i32>budget - intAt(aboveCounts, lane);
    if (wanted < 0 || wanted > listLength(lane)) return false;
    moveHighestFirst(list, listLength(lane), wanted);
  }
  for (let at = 0; at < wanted; at++) {
    const item = ~load<i32>(list + ((<usize>at) << 3));
    setInt(masks, item, intAt(masks, item) | (1 << (shift + lane)));
  }
  return true;
}

export function clearLanes(lanes: i32): void {
  for (let item = 0; item < itemCount; item++) setInt(masks, item, intAt(masks, item) & ~lanes);
}

/** The lanes whose plan is not the given one, which has one flag byte for each item. */
export function lanesUnlike(flags: usize): i32 {
  // Both arrays are padded with zeros to whole vectors.
  let unlike = i32x4.splat(0);
  for (let item: usize = 0, held = masks, end = <usize>itemCount; item < end; item += 4) {
    const flagged = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(flags + item)));
    unlike = v128.or(unlike, v128.xor(v128.load(held + (item << 2)), i32x4.neg(flagged)));
  }
  const halves = i64x2.extract_lane(unlike, 0) | i64x2.extract_lane(unlike, 1);
  return <i32>(halves | (halves >> 32));
}

function listOf(lane: i32): usize {
  return lists + <usize>lane * ((<usize>itemCount) << 3);
}

function keyOf(score: f32, item: i32): i64 {
  // Adding zero turns −0 into 0.
  return ((<i64>flipNegative(reinterpret<i32>(score + 0))) << 32) | <i64>(<u32>~item);
}

/** Makes the bits of floats compare as integers in the same order, and undoes that too. */
function flipNegative(bits: i32): i32 {
  return bits ^ ((bits >> 31) >>> 1);
}

/** Quickselect without branches: puts the key of that rank in its place, and the higher ones before it. */
function moveHighestFirst(keys: usize, length: i32, rank: i32): void {
  const goal = keys + ((<usize>rank) << 3);
  let low = keys;
  let high = keys + ((<usize>length) << 3);
  for (let random: u32 = 1; goal < high; ) {
    // Choose a pivot, by the linear congruential generator of Numerical Recipes.
    random = random * 1664525 + 1013904223;
    const chosen = low + ((<usize>((<u64>random * <u64>((high - low) >> 3)) >> 32)) << 3);
    const pivot = load<i64>(chosen);
    high -= 8;
    store<i64>(chosen, load<i64>(high));

    // Move the higher keys before `split`, and put the pivot there.
    let split = low;
    for (let at = low; at < high; at += 8) {
      const key = load<i64>(at);
      store<i64>(at, load<i64>(split));
      store<i64>(split, key);
      split += (<usize>(key > pivot)) << 3;
    }
    store<i64>(high, load<i64>(split));
    store<i64>(split, pivot);

    // Go on in the side that holds the rank.
    if (goal <= split) high = split;
    else {
      low = split + 8;
      high += 8;
    }
  }
}
