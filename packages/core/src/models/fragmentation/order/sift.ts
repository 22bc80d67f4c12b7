// The small moves of the search for an order: sweeps that cut it into windows and anneal each (window.ts).
// A short window is quick to anneal and a long one moves items far, so the length changes from sweep to sweep.
import { z } from "zod";
import { intsSchema } from "../../../numeric/array-schemas.ts";
import { pow } from "../../../numeric/portable-math.ts";
import { type Random, randomStream } from "../../../numeric/random.ts";
import { flagsOfPlan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Regrowth } from "../regrowth.ts";
import { type ScoredOrder, tidied } from "./anchor.ts";
import { type OrderGoal, orderGoalSchema, profileOf } from "./area.ts";
import { windowFor } from "./window.ts";

export const siftInputSchema = z.strictObject({
  order: intsSchema,
  goal: orderGoalSchema,
  sweeps: z.int().nonnegative(),
  /** The links that each sweep looks at. */
  work: z.number().positive(),
  /** The temperatures of the first sweep and the last, as shares of the area of one item. */
  heat: z.number().positive(),
  cold: z.number().positive(),
  stream: z.string(),
});
type SiftInput = z.infer<typeof siftInputSchema>;

/** In items, and in lengths of the list, so that some sweeps take it whole. Empirical. */
const SHORTEST_WINDOW = 24;
const LONGEST_WINDOW = 3;

/** The order after the last sweep, which may be worse than the first. */
export function sift(problem: Problem, input: SiftInput): ScoredOrder {
  const { goal, sweeps, work, heat: first, cold: last } = input;
  const random = randomStream("sift", input.stream);
  const order = input.order.slice();
  for (let done = 0; done < sweeps; done++) {
    sweep(problem, order, goal, work, first * pow(last / first, done / Math.max(1, sweeps - 1)), random);
  }
  return tidied(problem, order, goal);
}

function sweep(
  problem: Problem,
  order: Int32Array,
  goal: OrderGoal,
  work: number,
  relativeTemperature: number,
  random: Random,
): void {
  const { end, area, areas, spent } = profileOf(problem, order, goal);
  if (area === 0) return;
  const length = Math.ceil(
    SHORTEST_WINDOW * pow(Math.max(1, (LONGEST_WINDOW * end) / SHORTEST_WINDOW), random()),
  );
  const last = inviteGuests(problem, order, end, Math.min(length, SHORTEST_WINDOW + end), random);
  const regrowth = new Regrowth(problem, order.subarray(0, last));
  const window = windowFor(problem);

  let from = length >= end ? 0 : end - Math.ceil(length * random());
  for (let to = last; to > 0; to = from, from = Math.max(0, from - length)) {
    // Work and temperature follow the window's part of the area.
    const items = order.subarray(from, to);
    const counted = Math.min(to, end);
    const ownArea = areas[counted] - areas[from];
    const workOfMove = window.load(items, regrowth, { ...goal, budget: goal.budget - spent[from] });
    const share = 0.9 * (ownArea / area) + 0.1 * ((counted - from) / end);
    const temperature = (relativeTemperature * ownArea) / Math.max(1, counted - from);
    window.anneal(Math.ceil((share * work) / workOfMove), temperature, (random() * 0x1_0000_0000) | 1);
    for (const item of items) regrowth.restore(item);
  }
}

/**
 * Moves some items from beyond the end of the list to just after it, where the last window can draw them in.
 * Most are neighbours of the list's last nodes. Returns the position after them.
 */
function inviteGuests(
  problem: Problem,
  order: Int32Array,
  end: number,
  count: number,
  random: Random,
): number {
  const { offsets, neighbors } = problem.graph;
  const outside = order.slice(end);
  if (outside.length <= count) return order.length;
  const waiting = flagsOfPlan(problem, outside);
  const pick = (from: number, to: number) => from + Math.floor(random() * (to - from));
  let last = end;
  for (let tries = 0; tries < 2 * count && last < end + count; tries++) {
    const host = order[pick(Math.max(0, end - count), end)];
    const isNear = problem.target === "nodes" && tries % 4 > 0 && offsets[host + 1] > offsets[host];
    const guest = isNear
      ? neighbors[pick(offsets[host], offsets[host + 1])]
      : outside[pick(0, outside.length)];
    if (waiting[guest]) order[last++] = guest;
    waiting[guest] = 0;
  }
  order.set(
    outside.filter((item) => waiting[item]),
    last,
  );
  return last;
}
