// One stream of random numbers at a time, which is cheap to restart from a key.
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";

let key: u64 = 0;
let position: u64 = 0;

/** For each of 256 stretches of the numbers from 1 to 2: the inverse of its middle, and that middle's logarithm. */
const LOGARITHMS = memory.data(16 * 256, 16);
for (let entry = 0; entry < 256; entry++) {
  const middle = 1 + (<f64>entry + 0.5) / 256;
  store<f64>(LOGARITHMS + 16 * entry, 1 / middle);
  store<f64>(LOGARITHMS + 16 * entry, Math.log(middle), 8);
}

export function startStream(streamKey: u64): void {
  key = streamKey;
  position = 0;
}

export function uniform(): f64 {
  return inline.always(uniformAt(key, position++));
}

/** One draw of any stream. It is from 0 to 1, and never either. */
export function uniformAt(streamKey: u64, place: u64): f64 {
  return (<f64>(<i64>(inline.always(randomAt(streamKey, place)) >> 24)) + 0.5) / 1099511627776.0;
}

export function exponential(): f64 {
  return inline.always(negativeLog(inline.always(uniform())));
}

/** −ln of a number between 0 and 1, to 1e-12: a table's logarithm, and three terms of the series for the rest. */
export function negativeLog(number: f64): f64 {
  const bits = reinterpret<u64>(number);
  const entry = LOGARITHMS + 16 * (<usize>(bits >> 44) & 255);
  const mantissa = reinterpret<f64>(((bits << 12) >> 12) | ((<u64>1023) << 52));
  const rest = mantissa * load<f64>(entry) - 1;
  const logarithm = load<f64>(entry, 8) + rest * (1 - rest * (0.5 - rest * (1.0 / 3)));
  return abs(<f64>(1023 - <i32>(bits >> 52)) * Math.LN2 - logarithm);
}
