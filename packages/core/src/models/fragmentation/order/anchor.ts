// The large move of the search for an order: anneal one beginning of it as a set, an anchor, and order the
// items on either side of that point by reinsertion. Connected pairs serve as the anchor's objective for the
// largest component too, since they favour small pieces everywhere, which shortens the rest of the order.
import { z } from "zod";
import { intsSchema } from "../../../numeric/array-schemas.ts";
import { costOf } from "../../../problem/budget.ts";
import { flagsOfPlan, type Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { coverRounds, edgeCutCover } from "../anneal/cap/edge-cut-cover.ts";
import { PairsAnnealing } from "../anneal/pairs/anneal.ts";
import { costUnitOf } from "../anneal/start-annealing.ts";
import { connectedPairs } from "../connected-pairs.ts";
import { type OrderGoal, orderGoalSchema, profileOf } from "./area.ts";
import { interleave } from "./interleave.ts";
import { reinsert } from "./reinsertion.ts";

export const anchorInputSchema = z.strictObject({
  order: intsSchema,
  goal: orderGoalSchema,
  /** So many items at the start stay as they are. */
  fixed: z.int().nonnegative(),
  /** The anchor is where this share of the area after them is done. */
  share: z.number().positive().max(1),
  /** Whether it keeps the cost of that beginning and lowers its pairs, or the other way round. */
  keeps: z.enum(["cost", "pairs"]),
  origin: z.enum(["order", "everything", "edge-cut-cover"]),
  rounds: z.int().positive(),
  /** The initial temperature. The name is part of the keys of stored checkpoints. */
  heat: z.number().positive(),
  stream: z.string(),
});
export type AnchorInput = z.infer<typeof anchorInputSchema>;

export const scoredOrderSchema = z.strictObject({ order: intsSchema, area: z.number(), end: z.int() });
export type ScoredOrder = z.infer<typeof scoredOrderSchema>;

export const anchorOutputSchema = scoredOrderSchema.extend({
  /** The number of items up to the anchor, and the area after them. */
  fixed: z.int(),
  areaLeft: z.number(),
});

export function anchor(problem: Problem, input: AnchorInput): z.infer<typeof anchorOutputSchema> {
  const { order: old, goal, share } = input;
  const before = profileOf(problem, old, goal);
  const from = Math.min(input.fixed, before.end);
  const wanted = before.area - (1 - share) * (before.area - before.areas[from]);
  let to = Math.min(from + 1, before.end);
  while (to < before.end && before.areas[to] < wanted) to++;

  const plan = annealStretch(problem, input, from, to);
  const chosen = flagsOfPlan(problem, plan);
  const order = old.slice();
  const fixed = from + plan.length;
  order.set(plan, from);
  order.set(
    old.subarray(from).filter((item) => !chosen[item]),
    fixed,
  );
  reinsert(problem, order, from, fixed);
  reinsert(problem, order, fixed, Math.max(fixed, profileOf(problem, order, goal).end));
  const { area, areas, end } = profileOf(problem, order, goal);
  return { order, area, end, fixed, areaLeft: area - areas[Math.min(fixed, end)] };
}

/** The order, or its interleaving if that is better. */
export function tidied(problem: Problem, order: Int32Array, goal: OrderGoal): ScoredOrder {
  const { area, end } = profileOf(problem, order, goal);
  const other = interleave(problem, order, end, goal.measure);
  const profile = profileOf(problem, other, goal);
  return profile.area < area ? { order: other, area: profile.area, end: profile.end } : { order, area, end };
}

/** A set of items to take the place of those at positions `from` to `to`. */
function annealStretch(problem: Problem, input: AnchorInput, from: number, to: number): Plan {
  const { order, origin, rounds, heat, stream } = input;
  const gone = order.slice(0, from).sort();
  const stretch = order.slice(from, to).sort();
  const pairs = connectedPairs(problem, order.subarray(0, to));
  const cost = costOf(problem, stretch);
  const unit = costUnitOf(problem, stretch);
  // Only a first guess, which the annealing corrects within a few rounds.
  let price = (1 + 2 * pairs) / (1 + cost / unit);

  let plan: Plan = stretch;
  if (origin === "edge-cut-cover" && problem.target === "nodes") {
    const cap = Math.min(problem.graph.nodeCount / 2, Math.sqrt(pairs / 2));
    const isGone = flagsOfPlan(problem, gone);
    plan = edgeCutCover(problem, { cap, rounds: coverRounds(rounds), stream }).filter(
      (item) => !isGone[item],
    );
  } else if (origin !== "order") {
    plan = order.slice(from).sort();
    price /= 10;
  }

  const goal = input.keeps === "cost" ? { budget: Math.min(cost, input.goal.budget) } : { mostPairs: pairs };
  const annealing = new PairsAnnealing(
    problem,
    { plan, price, goal, unit, rounds, heat, overshoot: 0, from: 0, stream },
    gone,
  );
  // Watching only the second half keeps the annealing from returning its start.
  for (let round = 0; round < rounds; round++) {
    if (round === rounds >> 1) annealing.watch();
    annealing.advance(round);
  }
  return annealing.record() ?? annealing.plan();
}
