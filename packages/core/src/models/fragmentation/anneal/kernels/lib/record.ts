// The best plan that any move has led to, where pairs count. A plan is seldom just on its budget when a round
// ends, but passes through it many times on the way.
import { count, removed, spent } from "./plan";

export let record: usize = 0;
/** −1 until there is a record. */
export let recordCount: State<i32> = -1;
/** A record keeps to both limits. It then tightens the one that is to be minimised. */
let mostSpent: f64 = -1;
let mostPairs: f64 = -1;
let minimisesCost: bool = false;

export function watchFor(spentLimit: f64, pairsLimit: f64, lowersCost: bool): void {
  mostSpent = spentLimit;
  mostPairs = pairsLimit;
  minimisesCost = lowersCost;
  recordCount = -1;
}

/** The present plan leaves at most so many pairs. */
export function noteRecord(pairs: f64): void {
  if (spent > mostSpent || pairs > mostPairs) return;
  memory.copy(record, removed, (<usize>count) << 2);
  recordCount = count;
  // The margin is far above the rounding errors of one round.
  if (minimisesCost) mostSpent = spent - 1e-9;
  else mostPairs = pairs - 1;
}
