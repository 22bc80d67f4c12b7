// For packed-links.ts, the contacts that are links in few samples. Most contacts of a recording are that brief.
//
// Over all samples, a contact's infections are a Poisson process on the samples' infectious days. So a block of contacts
// gets a Poisson number of points, as if each contact were as heavy as the first. Each point falls on a random contact
// and day, and is kept in proportion to that contact's weight.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { fillBytes } from "../../../../wasm/kernels/lib/random-bytes";
import { TABLE_DAYS } from "./chance-tables";
import { offsets, scales, sumBefore, weightSums } from "./contacts";
import { uniform } from "./draws";

const BLOCK = 64;
/** Ten times the mean of the heaviest block. */
const MOST_POINTS = 1024;
/** Two u32 for each point: they choose its contact and its day. */
const POINTS = memory.data(8 * MOST_POINTS, 64);
/** The infectious days of all samples, end to end: a byte for each, which holds its sample. */
const SAMPLE_OF_DAY = memory.data(128 * TABLE_DAYS + 16, 16);

/** Draws the node's contacts from `rare` on, whose weights must not rise. `periods` and `links` are those of packed-links.ts. */
export function drawRareLinks(node: i32, rare: i32, periods: usize, links: usize): void {
  const sums = weightSums;
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  const dayCount = listDays(periods);
  const pointsPerWeight = <f64>dayCount / doubleAt(scales, 2 * node);
  for (let from = rare; from < end; from += BLOCK) {
    const count = min(BLOCK, end - from);
    const heaviest = doubleAt(sums, from) - inline.always(sumBefore(sums, first, from));
    const length: usize = 8 * poisson(count * heaviest * pointsPerWeight);
    const weightStep = heaviest / 4294967296.0;
    fillBytes(POINTS, length);
    for (let at: usize = 0; at < length; at += 8) {
      // The upper half is the contact, and the lower half a place within `heaviest`.
      const place = <u64>load<u32>(at, POINTS) * count;
      const contact = from + <i32>(place >> 32);
      const point = inline.always(sumBefore(sums, first, contact)) + <f64>(<u32>place) * weightStep;
      const day = <usize>((<u64>load<u32>(at, POINTS + 4) * dayCount) >> 32);
      const sample = <i32>load<u8>(day, SAMPLE_OF_DAY);
      const byte = links + 16 * <usize>contact + (sample >> 3);
      store<u8>(byte, <i32>load<u8>(byte) | ((<i32>(point < doubleAt(sums, contact))) << (sample & 7)));
    }
  }
}

/** Fills SAMPLE_OF_DAY, and returns its length. Each sample writes a whole vector, and the next overwrites the excess. */
function listDays(periods: usize): i32 {
  let dayCount = 0;
  let sample = i8x16.splat(0);
  const one = i8x16.splat(1);
  for (let byte = periods; byte < periods + 16; byte++) {
    for (let bit: usize = 0; bit < 8; bit++) {
      v128.store(dayCount, sample, SAMPLE_OF_DAY);
      dayCount += <i32>load<u8>(byte + 16 * bit);
      sample = i8x16.add(sample, one);
    }
  }
  return dayCount;
}

/** By inversion. */
function poisson(mean: f64): i32 {
  let chance = Math.exp(-mean);
  let count = 0;
  for (let left = uniform() - chance; left > 0 && count < MOST_POINTS; left -= chance) {
    chance *= mean / <f64>++count;
  }
  return count;
}
