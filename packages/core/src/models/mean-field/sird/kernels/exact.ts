// Steps the SIRD mean field of one plan in float64, until the outbreak ends.
import { intAt } from "../../../../wasm/kernels/lib/arrays";
import { exposureBetween } from "../../kernels/lib/exact-exposure";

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
export function run(nodeCount: i32, seedChance: f64, end: f64, deaths: f64): f64 {
  const bytes = (<usize>nodeCount) << 3;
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

/** Taking equal degrees together lets the CPU predict where each row ends. */
function expose(nodeCount: i32): void {
  const others = neighbors;
  const pressures = pressure;
  for (let rank = 0; rank < nodeCount; rank++) {
    const node = intAt(byDegree, rank);
    const chance = inline.always(
      exposureBetween(others, pressures, intAt(offsets, node), intAt(offsets, node + 1)),
    );
    store<f64>(exposure + (node << 3), chance);
  }
}
