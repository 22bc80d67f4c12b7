// The start and the end of 128 SIRD samples, one in each bit of a node's vector.
import { doubleAt } from "../../../../../wasm/kernels/lib/arrays";
import { digitsOf, flipCoins, seedCoins } from "../../../../../wasm/kernels/lib/coin-flips";
import { nodeCount, susceptibility } from "../../../kernels/lib/contacts";

/**
 * Sets in `notSusceptible` the lanes of the first cases, and all lanes of nodes that are out.
 * Every node takes its draws, in the plan or not, so that all plans start from the same ones.
 */
export function seedOutbreaks(key: f64, group: i32, chance: f64, notSusceptible: usize): void {
  const all = i64x2.splat(-1);
  const digits = digitsOf(chance);
  seedCoins(key, group);
  for (let node = 0; node < nodeCount; node++) {
    const drawn = flipCoins(digits, all);
    v128.store(notSusceptible + 16 * node, doubleAt(susceptibility, node) > 0 ? drawn : all);
  }
  v128.store(notSusceptible + 16 * nodeCount, all);
  for (let node = 0; node < nodeCount; node++) {
    const factor = doubleAt(susceptibility, node);
    if (factor === 0 || factor === 1) continue;
    v128.store(
      notSusceptible + 16 * node,
      flipCoins(digitsOf(factor), v128.load(notSusceptible + 16 * node)),
    );
  }
}

/** Writes for each sample the cases so far (128 i64) and the sum of their fatality ratios (128 f64). */
export function tallyOutbreaks(notSusceptible: usize, ifr: usize, cases: usize, deaths: usize): void {
  memory.fill(cases, 0, 1024);
  memory.fill(deaths, 0, 1024);
  for (let node = 0; node < nodeCount; node++) {
    let lanes = v128.load(notSusceptible + 16 * node);
    if (!v128.any_true(lanes) || doubleAt(susceptibility, node) === 0) continue;
    const ratio = f64x2.splat(doubleAt(ifr, node));
    for (let pair = 0; pair < 1024; pair += 16) {
      const mask = i64x2.lt_s(lanes, i64x2.splat(0));
      v128.store(cases + pair, i64x2.sub(v128.load(cases + pair), mask));
      v128.store(deaths + pair, f64x2.add(v128.load(deaths + pair), v128.and(ratio, mask)));
      lanes = i64x2.add(lanes, lanes);
    }
  }
}
