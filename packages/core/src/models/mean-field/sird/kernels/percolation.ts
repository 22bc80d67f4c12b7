// 128 SIRD outbreaks at once, without stepping through time (Kenah and Robins 2007).
//
// A node that stays infected for d steps passes the infection along each of its links with chance
// 1 − (1 − beta)^d. Once every d and every link is drawn, those who are ever infected are exactly those whom
// open links reach from the first cases. The draws do not depend on the plan, so plans are compared on the
// very same outbreaks.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import {
  DIGITS,
  digitsOf,
  flipCoins,
  unusedBits,
  usedBitsUpTo,
} from "../../../../wasm/kernels/lib/coin-flips";
import { beta, contacts, mu, nodeCount, offsets, susceptibility } from "../../kernels/lib/contacts";

export { seedOutbreaks, tallyOutbreaks } from "./lib/outbreaks";

/** Vector k holds the k-th binary digit of each lane's chance of passing the infection on. */
const PLANES = memory.data(16 * DIGITS, 64);
/**
 * This many digits are compared before asking whether all lanes are settled, as they then are 88% of the
 * time.
 */
const SURE_DIGITS = 10;

/** `open` has room for a vector for each slot, and `pending` for a byte for each node and the spare one. */
export function spread(notSusceptible: usize, open: usize, pending: usize): void {
  for (let node = 0; node < nodeCount; node++) {
    const linked = intAt(offsets, node + 1) > intAt(offsets, node) && doubleAt(beta, node) > 0;
    if (linked) {
      drawDurations(doubleAt(beta, node), digitsOf(doubleAt(mu, node)));
      drawLinks(open + 16 * intAt(offsets, node), open + 16 * intAt(offsets, node + 1));
    }
    const started =
      doubleAt(susceptibility, node) > 0 && v128.any_true(v128.load(notSusceptible + 16 * node));
    store<u8>(pending + node, started);
  }
  while (sweep(notSusceptible, open, pending));
}

/** Draws how long the node is infected in each lane, and writes the chance of passing it on to PLANES. */
function drawDurations(rate: f64, ending: i64): void {
  for (let plane = 0; plane < 16 * DIGITS; plane += 16) v128.store(PLANES + plane, i64x2.splat(0));
  let ill = i64x2.splat(-1);
  for (let chance = rate; v128.any_true(ill); chance += (1 - chance) * rate) {
    let digits = digitsOf(chance);
    // Once infection is certain, a longer illness changes nothing.
    const ended = digits === digitsOf(1) ? ill : flipCoins(ending, ill);
    if (!v128.any_true(ended)) continue;
    ill = v128.xor(ill, ended);
    for (; digits !== 0; digits &= digits - 1) {
      const plane = PLANES + 16 * (63 - <i32>ctz(digits));
      v128.store(plane, v128.or(v128.load(plane), ended));
    }
  }
}

/** As flipCoins, with a chance of its own in each lane. */
function drawLinks(link: usize, end: usize): void {
  for (; link < end; link += 16) {
    const bits = inline.always(unusedBits());
    let passed = i64x2.splat(0);
    let settled = passed;
    let plane = 0;
    do {
      const heads = v128.load(bits + plane);
      passed = v128.or(passed, v128.andnot(v128.and(heads, v128.load(PLANES + plane)), settled));
      settled = v128.or(settled, heads);
      plane += 16;
    } while (plane < 16 * SURE_DIGITS || (plane < 16 * DIGITS && v128.any_true(v128.not(settled))));
    usedBitsUpTo(bits + plane);
    v128.store(link, passed);
  }
}

/** Passes on the lanes of each node that has gained some, and tells whether there was such a node. */
function sweep(notSusceptible: usize, open: usize, pending: usize): bool {
  const rows = contacts;
  let found = false;
  for (let node = 0; node < nodeCount; node++) {
    if (!load<u8>(pending + node)) continue;
    found = true;
    store<u8>(pending + node, 0);
    const lanes = v128.load(notSusceptible + 16 * node);
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const place = intAt(rows, slot);
      const before = v128.load(notSusceptible + place);
      const fresh = v128.andnot(v128.and(lanes, v128.load(open + 16 * slot)), before);
      v128.store(notSusceptible + place, v128.or(before, fresh));
      store<u8>(pending + (place >> 4), load<u8>(pending + (place >> 4)) | u8(v128.any_true(fresh)));
    }
  }
  return found;
}
