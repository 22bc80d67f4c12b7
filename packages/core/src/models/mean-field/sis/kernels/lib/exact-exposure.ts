import { doubleAt, intAt } from "../../../../../wasm/kernels/lib/arrays";

/** The same sum as `exposureOf`, over the neighbours in these slots. */
export function exposureBetween(neighbors: usize, pressures: usize, slot: i32, end: i32): f64 {
  let chance: f64 = (end - slot) & 1 ? doubleAt(pressures, intAt(neighbors, slot++)) : 0;
  for (; slot < end; slot += 2) {
    const x = doubleAt(pressures, intAt(neighbors, slot));
    const either = doubleAt(pressures, intAt(neighbors, slot + 1)) * (1 - x) + x;
    chance = chance * (1 - either) + either;
  }
  return chance;
}
