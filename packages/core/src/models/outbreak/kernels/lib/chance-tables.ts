// What packed-links.ts looks up: a contact's chance of being a link for each infectious period, and those periods.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { nodeCount, offsets, periods, scales, sumBefore, weightSums } from "./contacts";
import { periodOf } from "./sample";

/** A table is one vector, so that one instruction looks up 16 periods in it. */
export const TABLE_DAYS = 15;
/**
 * For each contact, or each node if all weights are 1: the leading bytes of its chances in 0 to 15 days, and the f64
 * chance that a day passes nothing on.
 */
export let chanceBytes: usize = 0;
export let dailyEscapes: usize = 0;

/** A byte for each of so many equal ranges of a uniform draw: its period, or 0 if that varies or is beyond the tables. */
export const RANGES = 4096;
export const PERIOD_OF_RANGE = memory.data(RANGES, 16);

export function fillTables(): void {
  let alike = true;
  for (let node = 0; node < nodeCount; node++) {
    if (!periods && doubleAt(scales, 2 * node + 1) !== doubleAt(scales, 1)) alike = false;
    if (!weightSums) fillTable(node, 1 / doubleAt(scales, 2 * node));
    const first = intAt(offsets, node);
    for (let contact = first; weightSums !== 0 && contact < intAt(offsets, node + 1); contact++) {
      const weight = doubleAt(weightSums, contact) - sumBefore(weightSums, first, contact);
      fillTable(contact, weight > 0 ? weight / doubleAt(scales, 2 * node) : 0);
    }
  }
  for (let range = 1; range < RANGES - 1 && alike; range++) {
    const period = periodOf(0, <f64>range / RANGES);
    const isFixed = period === periodOf(0, <f64>(range + 1) / RANGES);
    if (isFixed && period <= TABLE_DAYS) store<u8>(PERIOD_OF_RANGE + range, <i32>period);
  }
}

function fillTable(table: i32, dailyHazard: f64): void {
  store<f64>(dailyEscapes + 8 * table, Math.exp(-dailyHazard));
  for (let days = 0; days <= TABLE_DAYS; days++) {
    // Signed bytes are the faster to compare, so these start at −128.
    store<i8>(chanceBytes + 16 * table + days, <i32>leadingByte(chanceOf(table, days)) - 128);
  }
}

export function leadingByte(chance: f64): f64 {
  return floor(256 * chance) - <f64>(chance >= 1);
}

/** By squaring, with no branch to mispredict. */
export function chanceOf(table: i32, days: i32): f64 {
  const one = doubleAt(dailyEscapes, table);
  const two = one * one;
  const four = two * two;
  const short = inline.always(toPower(one, days & 1)) * inline.always(toPower(two, (days >> 1) & 1));
  return (
    1 - short * inline.always(toPower(four, (days >> 2) & 1)) * inline.always(toPower(four * four, days >> 3))
  );
}

function toPower(base: f64, zeroOrOne: i32): f64 {
  return base * <f64>zeroOrOne + <f64>(1 - zeroOrOne);
}
