// One sweep of the SIS fixed point of one plan, in float64. ../objective.ts has the method.
import { doubleAt, intAt, setDouble, setInt } from "../../../../wasm/kernels/lib/arrays";
import { CACHED_BYTES, prefetch } from "../../../../wasm/kernels/lib/prefetch";

/** What the plan leaves of the network. */
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** One float64 for each node. */
export let susceptibility: usize = 0;
export let beta: usize = 0;
export let mu: usize = 0;
export let infected: usize = 0;
export let pressure: usize = 0;

/** The nodes of the last sweep whose estimated error was above its bar. */
export let unsettled: usize = 0;
export let unsettledCount: State<i32> = 0;

/** Moving each node a little past its update (over-relaxation) nearly halves the sweeps. Empirical. */
const OVERSHOOT: f64 = 0.33;
const BLOCK = 256;

/** Updates the listed nodes, which ascend, in turn. Returns the sum of their estimated errors. */
export function sweep(nodes: usize, count: i32, bar: f64): f64 {
  const starts = offsets;
  const others = neighbors;
  const pressures = pressure;
  const chances = infected;
  const isLarge = <usize>count * 8 > CACHED_BYTES;
  let error: f64 = 0;
  let listed = 0;
  for (let from = 0; from < count; from += BLOCK) {
    const to = min(count, from + BLOCK);
    if (isLarge) {
      const end = others + 4 * intAt(starts, intAt(nodes, to - 1) + 1);
      inline.always(prefetch(pressures, 3, others + 4 * intAt(starts, intAt(nodes, from)), end));
    }
    for (let at = from; at < to; at++) {
      const node = intAt(nodes, at);
      const exposure = inline.always(
        exposureBetween(others, pressures, intAt(starts, node), intAt(starts, node + 1)),
      );
      const chance = doubleAt(susceptibility, node) * exposure;
      const next = chance / (chance + doubleAt(mu, node));
      const before = doubleAt(chances, node);
      const moved = abs(before - next);
      const remaining = moved < next * next ? moved / next : next;
      const beyond = f64x2.pmax(f64x2.splat(next / 2), f64x2.splat(next + OVERSHOOT * (next - before)));
      const after = f64x2.extract_lane(f64x2.pmin(f64x2.splat(1), beyond), 0);
      setDouble(chances, node, after);
      setDouble(pressures, node, doubleAt(beta, node) * after);
      error += remaining;
      if (remaining > bar) setInt(unsettled, listed++, node);
    }
  }
  unsettledCount = listed;
  return error;
}

/** The same sum as `exposureOf` in ../newton.ts, over the neighbours in these slots. */
function exposureBetween(neighbors: usize, pressures: usize, slot: i32, end: i32): f64 {
  let chance: f64 = (end - slot) & 1 ? doubleAt(pressures, intAt(neighbors, slot++)) : 0;
  for (; slot < end; slot += 2) {
    const x = doubleAt(pressures, intAt(neighbors, slot));
    const either = doubleAt(pressures, intAt(neighbors, slot + 1)) * (1 - x) + x;
    chance = chance * (1 - either) + either;
  }
  return chance;
}
