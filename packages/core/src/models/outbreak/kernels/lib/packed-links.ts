// The links of 128 outbreaks at once: for each contact a vector, with a bit for each sample in which it is a link.
//
// A sample's link is drawn with one random byte, against the leading byte of its chance in that sample's infectious period.
// Once in 256 times the two are equal, and a further draw settles it in full precision. The few days that lie beyond
// the tables are drawn sample by sample, with the jumps of links.ts. Contacts that are rarely links are left to rare-links.ts.
//
// As there, a node's links depend only on the group of samples and on the node.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { fillBytes, randomAt, startBytes } from "../../../../wasm/kernels/lib/random-bytes";
import { chanceBytes, chanceOf, leadingByte, PERIOD_OF_RANGE, RANGES, TABLE_DAYS } from "./chance-tables";
import { firstAbove, offsets, scales, weightSums } from "./contacts";
import { exponential, startStream, uniform } from "./draws";
import { drawRareLinks } from "./rare-links";
import { periodOf } from "./sample";

/** A vector for each contact. */
export let packedLinks: usize = 0;
/** An i32 for each node: its first contact that is left to rare-links.ts. */
export let firstRare: usize = 0;

/** The contacts whose draws are made together. */
const BLOCK = 64;
const DRAWS = memory.data(128 * BLOCK, 64);
/** For each half of a vector in which some samples are tied: those samples, and the half's place in the block. */
const TIES = memory.data(16 * (2 * BLOCK + 1), 16);
/** A byte for each sample, up to TABLE_DAYS. Bit b of byte j of a vector has its period at 16 b + j. */
const DAYS = memory.data(128, 16);

export function drawPackedLinks(groupKey: u64, node: i32): void {
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  if (first === end) return;
  const key = inline.always(randomAt(groupKey, node));
  startBytes(key);
  startStream(inline.always(randomAt(key, 14)));
  for (let contact = first; contact < end; contact++)
    v128.store(packedLinks + 16 * <usize>contact, i64x2.splat(0));
  drawPeriods(node, first, end);
  const rare = intAt(firstRare, node);
  for (let from = first; from < rare; from += BLOCK) drawBlock(node, from, min(BLOCK, rare - from));
  if (rare < end) drawRareLinks(node, rare, DAYS, packedLinks);
}

function drawPeriods(node: i32, first: i32, end: i32): void {
  fillBytes(DRAWS, 2 * 128);
  for (let at: usize = 0; at < 128; at += 4) {
    store<u8>(DAYS + at, load<u8>(PERIOD_OF_RANGE + rangeAt(at)));
    store<u8>(DAYS + at, load<u8>(PERIOD_OF_RANGE + rangeAt(at + 1)), 1);
    store<u8>(DAYS + at, load<u8>(PERIOD_OF_RANGE + rangeAt(at + 2)), 2);
    store<u8>(DAYS + at, load<u8>(PERIOD_OF_RANGE + rangeAt(at + 3)), 3);
  }
  for (let bit = 0; bit < 8; bit++) {
    const unknown = i8x16.eq(v128.load(DAYS + 16 * bit), i8x16.splat(0));
    for (let bytes = i8x16.bitmask(unknown); bytes; bytes &= bytes - 1) {
      const at = 16 * bit + ctz(bytes);
      const period = periodOf(node, (<f64>rangeAt(at) + uniform()) / RANGES);
      store<u8>(DAYS + at, <i32>min<f64>(TABLE_DAYS, period));
      if (period > TABLE_DAYS) drawLaterDays(node, first, end, period - TABLE_DAYS, 8 * ctz(bytes) + bit);
    }
  }
}

function rangeAt(at: usize): usize {
  return <usize>load<u16>(at << 1, DRAWS) & (RANGES - 1);
}

function drawLaterDays(node: i32, first: i32, end: i32, days: f64, sample: i32): void {
  const meanJump = doubleAt(scales, 2 * node) / days;
  const total = weightSums ? doubleAt(weightSums, end - 1) : <f64>(end - first);
  for (let contact = first, passed: f64 = 0; ; contact++) {
    const point = passed + exponential() * meanJump;
    if (point >= total) return;
    contact = weightSums ? firstAbove(weightSums, contact, end, point) : first + <i32>point;
    passed = weightSums ? doubleAt(weightSums, contact) : floor(point) + 1;
    const byte = packedLinks + 16 * <usize>contact + (sample >> 3);
    store<u8>(byte, <i32>load<u8>(byte) | (1 << (sample & 7)));
  }
}

function drawBlock(node: i32, first: i32, count: i32): void {
  fillBytes(DRAWS, 128 * count);
  const links = packedLinks + 16 * <usize>first;
  const tableStep: usize = weightSums ? 16 : 0;
  let table = chanceBytes + 16 * <usize>(weightSums ? first : node);
  let tie = TIES;
  for (
    let at: usize = 0, draws = DRAWS;
    at < <usize>(16 * count);
    at += 16, draws += 128, table += tableStep
  ) {
    // A comparison gives −1 where it holds, so doubling and subtracting shifts its bit in.
    const chances = v128.load(table);
    let passed = i8x16.splat(0);
    let tied = passed;
    for (let half: usize = 128; half > 0; half -= 32) {
      const high = i8x16.swizzle(chances, v128.load(half, DAYS - 16));
      const low = i8x16.swizzle(chances, v128.load(half, DAYS - 32));
      const highDraw = v128.load(draws + half - 16);
      const lowDraw = v128.load(draws + half - 32);
      passed = shiftIn(shiftIn(passed, i8x16.lt_s(highDraw, high)), i8x16.lt_s(lowDraw, low));
      tied = shiftIn(shiftIn(tied, i8x16.eq(highDraw, high)), i8x16.eq(lowDraw, low));
    }
    v128.store(links + at, v128.or(passed, v128.load(links + at)));
    tie = inline.always(listTie(tie, i64x2.extract_lane(tied, 0), at));
    tie = inline.always(listTie(tie, i64x2.extract_lane(tied, 1), at + 8));
  }

  for (let entry = TIES; entry < tie; entry += 16) {
    const at = load<i32>(entry, 8);
    for (let samples = load<i64>(entry); samples; samples &= samples - 1) {
      const sample = <i32>ctz(samples);
      const days = load<u8>(DAYS + 16 * (sample & 7) + (at & 8) + (sample >> 3));
      const chance = inline.always(chanceOf(weightSums ? first + (at >> 4) : node, days));
      const passes = inline.always(leadingByte(chance)) + inline.always(uniform()) < 256 * chance;
      store<i64>(links + at, load<i64>(links + at) | ((<i64>passes) << sample));
    }
  }
}

function shiftIn(bits: v128, holds: v128): v128 {
  return i8x16.sub(i8x16.add(bits, bits), holds);
}

function listTie(entry: usize, samples: i64, at: usize): usize {
  store<i64>(entry, samples);
  store<u32>(entry, at, 8);
  return entry + ((<usize>(samples !== 0)) << 4);
}
