// Orders a stretch of items backwards, by reinsertion (Morone and Makse 2015): the item that connects the
// fewest pairs for its cost goes back into the network first, and so comes last.
import type { Problem } from "../../../problem/problem.ts";
import { Regrowth } from "../regrowth.ts";

/** All items are scored again after this share of them has gone back. Empirical: less gains little. */
const BATCH_SHARE = 0.04;
/** Keeps the score of a free item finite. */
const LEAST_COST = 1e-100;

/** Reorders the items at positions `from` to `to`, in place. */
export function reinsert(problem: Problem, order: Int32Array, from: number, to: number): void {
  const regrowth = new Regrowth(problem, order.subarray(0, to));
  const scoreOf = (item: number) => regrowth.pairsAddedBy(item) / ((problem.costs?.[item] ?? 1) + LEAST_COST);
  // Among equals, the least linked item goes back first.
  let waiting = order.slice(from, to).sort().reverse();

  for (let filled = to; filled > from; ) {
    const scores = Float64Array.from(waiting, scoreOf);
    const sorted = scores.slice().sort();
    const size = Math.ceil(BATCH_SHARE * waiting.length);
    const limit = sorted[size - 1];
    const batch: number[] = [];
    for (let at = 0; at < waiting.length; at++) if (scores[at] <= limit) batch.push(at);
    batch.sort((a, b) => scores[a] - scores[b] || a - b);

    // An item that the batch has made dearer than the next in line waits for another.
    const tolerated = sorted[Math.min(waiting.length - 1, 2 * size)];
    for (const at of batch) {
      if (scoreOf(waiting[at]) > tolerated) continue;
      regrowth.restore(waiting[at]);
      order[--filled] = waiting[at];
      waiting[at] = -1;
    }
    waiting = waiting.filter((item) => item >= 0);
  }
}
