// 128 SIRD outbreaks at once, step by step, for vaccines that protect only in part.
//
// Such a vaccine scales a node's whole chance of infection in each step. It then matters which contacts fall
// in the same step, and percolation cannot tell.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { digitsOf, flipCoins } from "../../../../wasm/kernels/lib/coin-flips";
import { beta, contacts, mu, nodeCount, offsets, susceptibility } from "../../kernels/lib/contacts";

export { seedOutbreaks, tallyOutbreaks } from "./lib/outbreaks";

/** `ill` and `exposed` have a zeroed vector for each node and the spare one, and are left so. */
export function spread(notSusceptible: usize, ill: usize, exposed: usize): void {
  for (let node = 0; node < nodeCount; node++) {
    if (doubleAt(susceptibility, node) > 0)
      v128.store(ill + 16 * node, v128.load(notSusceptible + 16 * node));
  }
  while (exposeAndRecover(notSusceptible, ill, exposed)) infect(notSusceptible, ill, exposed);
}

/** Tells whether anyone was ill. */
function exposeAndRecover(notSusceptible: usize, ill: usize, exposed: usize): bool {
  let found = false;
  for (let node = 0; node < nodeCount; node++) {
    const lanes = v128.load(ill + 16 * node);
    if (!v128.any_true(lanes)) continue;
    found = true;
    const passing = digitsOf(doubleAt(beta, node));
    for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
      const place = intAt(contacts, slot);
      const before = v128.load(exposed + place);
      const atRisk = v128.andnot(lanes, v128.or(before, v128.load(notSusceptible + place)));
      if (!v128.any_true(atRisk)) continue;
      v128.store(exposed + place, v128.or(before, inline.always(flipCoins(passing, atRisk))));
    }
    v128.store(ill + 16 * node, v128.xor(lanes, flipCoins(digitsOf(doubleAt(mu, node)), lanes)));
  }
  return found;
}

function infect(notSusceptible: usize, ill: usize, exposed: usize): void {
  for (let node = 0; node < nodeCount; node++) {
    let fresh = v128.load(exposed + 16 * node);
    if (!v128.any_true(fresh)) continue;
    const factor = doubleAt(susceptibility, node);
    if (factor < 1) fresh = flipCoins(digitsOf(factor), fresh);
    v128.store(exposed + 16 * node, i64x2.splat(0));
    v128.store(notSusceptible + 16 * node, v128.or(v128.load(notSusceptible + 16 * node), fresh));
    v128.store(ill + 16 * node, v128.or(v128.load(ill + 16 * node), fresh));
  }
}
