// Steps the SIRD mean field of one plan in float64, until the outbreak ends.
import { intAt } from "../../../../wasm/kernels/lib/arrays";
import { splatConstant } from "../../../../wasm/kernels/lib/lanes";

/** What the plan leaves of the network, and its nodes in order of their remaining degree. */
export let offsets: usize = 0;
export let neighbors: usize = 0;
export let byDegree: usize = 0;
/** One float64 for each node. */
export let susceptibility: usize = 0;
export let beta: usize = 0;
export let mu: usize = 0;
export let ifr: usize = 0;
export let susceptible: usize = 0;
export let infected: usize = 0;
export let pressure: usize = 0;
export let exposure: usize = 0;

/** Adds the outbreak's deaths to `deaths`. It ends when fewer than `end` people are infected. */
export function addDeaths(nodeCount: i32, seedChance: f64, end: f64, deaths: f64): f64 {
  const bytes = (<usize>nodeCount) << 3;
  pointAtPressures(nodeCount);
  let active: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) {
    const seeded = load<f64>(susceptibility + at) * seedChance;
    store<f64>(susceptible + at, 1 - seeded);
    active += infect(at, seeded);
  }
  while (active >= end) {
    expose(nodeCount);
    active = 0;
    for (let at: usize = 0; at < bytes; at += 8) {
      const healthy = load<f64>(susceptible + at);
      const sick = load<f64>(infected + at);
      const fresh = healthy * load<f64>(susceptibility + at) * load<f64>(exposure + at);
      const ending = load<f64>(mu + at) * sick;
      deaths += load<f64>(ifr + at) * ending;
      store<f64>(susceptible + at, healthy - fresh);
      active += inline.always(infect(at, sick + (fresh - ending)));
    }
  }
  return deaths;
}

function infect(at: usize, chance: f64): f64 {
  store<f64>(infected + at, chance);
  store<f64>(pressure + at, load<f64>(beta + at) * chance);
  return chance;
}

/** Makes each entry of `neighbors` the address of that neighbour's pressure. */
function pointAtPressures(nodeCount: i32): void {
  const pressures = pressure;
  for (let at = neighbors, end = at + 4 * intAt(offsets, nodeCount); at < end; at += 4) {
    store<u32>(at, pressures + (load<u32>(at) << 3));
  }
}

/** Two nodes of equal degree go side by side, and the CPU can predict where their rows end. */
function expose(nodeCount: i32): void {
  const starts = offsets;
  const slots = neighbors;
  const one = f64x2.promote_low_f32x4(splatConstant(1));
  for (let rank = 0; rank < nodeCount; rank++) {
    const node = intAt(byDegree, rank);
    const degree = intAt(starts, node + 1) - intAt(starts, node);
    let twin = intAt(byDegree, min(rank + 1, nodeCount - 1));
    if (intAt(starts, twin + 1) - intAt(starts, twin) === degree) rank++;
    else twin = node;

    // 1 − Π (1 − pressure), two neighbours at a time. Another order would change the last bits of every result.
    let at = slots + 4 * intAt(starts, node);
    let twinAt = slots + 4 * intAt(starts, twin);
    const end = at + 4 * degree;
    let chance = f64x2.splat(0);
    if (degree & 1) {
      chance = inline.always(pressuresAt(load<u32>(at), load<u32>(twinAt)));
      at += 4;
      twinAt += 4;
    }
    for (; at < end; at += 8, twinAt += 8) {
      const x = inline.always(pressuresAt(load<u32>(at), load<u32>(twinAt)));
      const y = inline.always(pressuresAt(load<u32>(at, 4), load<u32>(twinAt, 4)));
      const either = f64x2.add(f64x2.mul(y, f64x2.sub(one, x)), x);
      chance = f64x2.add(f64x2.mul(chance, f64x2.sub(one, either)), either);
    }
    v128.store64_lane(exposure + (node << 3), chance, 0);
    v128.store64_lane(exposure + (twin << 3), chance, 1);
  }
}

function pressuresAt(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}
