// Counts a flood's visits in each of 64 lanes. A visit only logs its mask; masks are counted in bulk, and not at
// all for the many components that are too small to matter.
import { intAt, setInt, setLong } from "../../../../../wasm/kernels/lib/arrays";

/** Two masks make a vector, and four bits count up to 15 vectors. Bytes then hold the sums of 16 such blocks. */
const BLOCK_BYTES: usize = 15 * 16;
export const LOG_SIZE: i32 = 16 * 30;
export const visitLog = memory.data(8 * (LOG_SIZE + 30), 16);
/** For each bit of a byte, a vector of byte counters. */
const bytes = memory.data(8 * 16, 16);
const counts = memory.data(4 * 64, 16);
let logged: i32 = 0;
/** The lanes that may have a count above zero. */
let counted: i64 = 0;

/** Drops the visits that are only logged, and the counts of these lanes. */
export function forgetVisits(lanes: i64): void {
  for (let rest = counted & lanes; rest; rest &= rest - 1) setInt(counts, <i32>ctz(rest), 0);
  counted &= ~lanes;
  logged = 0;
}

export function logVisit(lanes: i64): void {
  setLong(visitLog, logged++, lanes);
  if (logged === LOG_SIZE) countVisits(visitLog + 8 * LOG_SIZE);
}

export function lanesWithFewer(limit: i32): i64 {
  countVisits(visitLog + 8 * logged);
  let lanes: i64 = 0;
  for (let lane = 0; lane < 64; lane++) lanes |= (<i64>(intAt(counts, lane) < limit)) << lane;
  return lanes;
}

/** Writes an i32 for each lane: how many of these masks hold it. The counts of visits stay as they are. */
export function countMasks(masks: usize, count: i32, out: usize): void {
  memory.fill(out, 0, 4 * 64);
  countVisits(visitLog + 8 * logged);
  for (let from = 0; from < count; from += LOG_SIZE) {
    const length = 8 * min(LOG_SIZE, count - from);
    memory.copy(visitLog, masks + 8 * <usize>from, length);
    addLogTo(out, visitLog + length);
  }
}

/** As of the last call of `lanesWithFewer`. */
export function visitsIn(lane: i32): i32 {
  return intAt(counts, lane);
}

/** Adds the log up to this address to the counts, and empties it. */
export function countVisits(end: usize): void {
  counted |= addLogTo(counts, end);
  logged = 0;
}

/** Returns the lanes that it added to. */
function addLogTo(totals: usize, end: usize): i64 {
  memory.fill(end, 0, BLOCK_BYTES);
  memory.fill(bytes, 0, 8 * 16);
  const everyFourthBit = i8x16.splat(0x11);
  const lowBits = i8x16.splat(0x0f);
  for (let block = visitLog; block < end; block += BLOCK_BYTES) {
    for (let bit = 0; bit < 4; bit++) {
      let sums = i8x16.splat(0);
      for (let at = block; at < block + BLOCK_BYTES; at += 16) {
        sums = i8x16.add(sums, v128.and(i16x8.shr_u(v128.load(at), bit), everyFourthBit));
      }
      addBytes(bytes + 16 * bit, v128.and(sums, lowBits));
      addBytes(bytes + 16 * (bit + 4), v128.and(i16x8.shr_u(sums, 4), lowBits));
    }
  }

  let added: i64 = 0;
  for (let lane = 0; lane < 64; lane++) {
    const counter = bytes + 16 * (lane & 7) + (lane >> 3);
    const visits = <i32>load<u8>(counter) + <i32>load<u8>(counter, 8);
    setInt(totals, lane, intAt(totals, lane) + visits);
    added |= (<i64>(visits !== 0)) << lane;
  }
  return added;
}

function addBytes(address: usize, values: v128): void {
  v128.store(address, i8x16.add(v128.load(address), values));
}
