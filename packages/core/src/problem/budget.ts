// Budgets and targets. A budget is a cost, and this file alone says what items cost: 1 each, or as `--cost` has it.

import { z } from "zod";
import { type Message, message, refusal } from "../wording.ts";
import { type Plan, planOfFlags } from "./plan.ts";
import type { Problem } from "./problem.ts";
import { unitOf } from "./unit.ts";

/** A count, such as 150, or a percentage, such as "5%". */
export type Amount = number | string;

const PATTERN = /^\s*(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*(%?)\s*$/i;
const EXPECTED = "must be a count such as 150 or a percentage such as 5%";

export function isAmount(value: Amount): boolean {
  return PATTERN.test(String(value));
}

export const amountSchema = z
  .union([z.number(), z.string()], { error: EXPECTED })
  .refine(isAmount, { error: EXPECTED });

/** NaN if it is no amount. */
export function countOf(amount: Amount, whole: number): { count: number; isShare: boolean } {
  const value = isAmount(amount) ? Number.parseFloat(String(amount)) : Number.NaN;
  const isShare = String(amount).includes("%");
  // Twelve digits undo binary rounding, so that 7% of 100 is 7 and not 7.000000000000001.
  return { count: isShare ? Number(((value * whole) / 100).toPrecision(12)) : value, isShare };
}

/** Twelve digits undo binary rounding, so that costs of 0.1 and 0.2 fit a budget of 0.3. */
export function roundedCost(cost: number): number {
  return Number(cost.toPrecision(12));
}

/** A sum of costs up to this is within the budget once it is rounded. */
export function withSlack(budget: number): number {
  return budget * (1 + 1e-13);
}

/** What each item costs. Do not change the array. */
export function costsOf({ allowed, costs }: Problem): Float64Array {
  return costs ?? new Float64Array(allowed.length).fill(1);
}

export function costOf({ costs }: Problem, items: Int32Array): number {
  return costs ? roundedCost(items.reduce((sum, item) => sum + costs[item], 0)) : items.length;
}

/** The cost of all nodes or all edges, allowed or not. */
export function totalCost({ allowed, costs }: Problem): number {
  return costs ? roundedCost(costs.reduce((sum, cost) => sum + cost, 0)) : allowed.length;
}

/** How much of a budget can be spent: no more than all allowed items cost. */
export function spendable(problem: Problem, budget: number): number {
  return Math.min(
    budget,
    problem.costs ? costOf(problem, planOfFlags(problem.allowed)) : problem.allowedCount,
  );
}

/** Goes through the order, and takes each item that what is left of the budget can buy. */
export function affordableItems({ costs }: Problem, order: Int32Array, budget: number): Int32Array {
  if (!costs) return order.slice(0, budget);
  const limit = withSlack(budget);
  let spent = 0;
  return order.filter((item) => {
    if (spent + costs[item] > limit) return false;
    spent += costs[item];
    return true;
  });
}

/** The same items, as a plan. */
export function affordableStart(problem: Problem, order: Int32Array, budget: number): Plan {
  return affordableItems(problem, order, budget).sort();
}

/** The budget that buys the plan less its cheapest item that is not free. Undefined if there is no such item. */
export function nextLowerBudget(problem: Problem, plan: Plan): number | undefined {
  const costs = costsOf(problem);
  const least = plan.reduce((low, item) => (costs[item] > 0 ? Math.min(low, costs[item]) : low), Infinity);
  const cost = costOf(problem, plan);
  // A cost too small to show in twelve digits must still lower the budget.
  return least === Infinity ? undefined : roundedCost(Math.max(0, cost - Math.max(least, 1e-9 * cost)));
}

/** The cost that a plan may have. A percentage is of all nodes or all edges; a count of them is rounded. */
export function resolveBudget(problem: Problem, budget: Amount): number {
  const { allowed, allowedCount, target } = problem;
  const whole = totalCost(problem);
  const { count, isShare } = countOf(budget, whole);
  if (problem.costs) {
    if (roundedCost(count) <= whole) return roundedCost(count);
    throw refusal`[budget-too-large] The budget ${{ budget }} is more than all ${{ target }} cost together,
      which is ${{ most: whole }}.`;
  }
  if (!isShare && !Number.isInteger(count)) {
    const hint = count < 1 ? ` For a share, write ${Number((count * 100).toPrecision(12))}%.` : "";
    throw refusal`[budget-not-whole] The budget ${{ budget }} is not a whole number of ${{ target }}.${hint}`;
  }
  if (count > allowed.length)
    throw refusal`[budget-too-large] The budget ${{ budget }} is more than the network's
      ${{ most: allowed.length }} ${{ target }}.`;
  if (target === "nodes" && Math.round(count) > allowedCount)
    throw refusal`[budget-too-large] The budget ${{ budget }} is more than the ${{ most: allowedCount }} nodes
      that are eligible and not yet immune.`;
  return Math.round(count);
}

/** Says so if a budget is more than can be spent. */
export function unspentNotices(problem: Problem, budgets: readonly number[]): Message[] {
  if (budgets.every((budget) => spendable(problem, budget) === budget)) return [];
  if (problem.costs) {
    return [
      message`[budget-unspent] All ${{ target: problem.target }} that a plan may hold cost
        ${spendable(problem, Infinity)}, so no plan spends more.`,
    ];
  }
  return [
    message`[budget-unspent] Only ${{ allowedCount: problem.allowedCount }} edges join two nodes that are not
      immune, so no plan holds more.`,
  ];
}

/** The objective to reach, as a share. A component's size is rounded up to whole nodes, and other counts down. */
export function resolveUntil({ graph, model }: Problem, until: Amount): number {
  const { name, whole } = unitOf(model, graph.nodeCount);
  const { count, isShare } = countOf(until, whole);
  if (count > whole)
    throw refusal`[target-too-large] The target ${{ until }} is more than the network's ${{ most: whole }} ${{ name }}.`;
  const { unit } = model.objective;
  if (!unit) return count / whole;
  if (!isShare && !Number.isInteger(count))
    throw refusal`[target-not-whole] The target ${{ until }} is not a whole number of ${{ name }}. For a share,
      write it with %.`;
  return unit.round(count) / whole;
}
