// The best group rule. It is the descent of a relaxed plan in which all people of a group share one chance.

import { randomStream } from "../../../numeric/random.ts";
import { spendable } from "../../../problem/budget.ts";
import type { Goal, RefineSettings } from "../../../problem/goal.ts";
import { confirmedSolution, evaluateTask } from "../../../problem/objective.ts";
import type { GroupRule, Solution } from "../../../problem/plan.ts";
import { groupRuleOf } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import { shortestPrefix } from "../../../problem/smallest-plan.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { drawPlan, membersOf } from "../group-rules.ts";
import { recordedProcessOf } from "../process/compile.ts";
import { defaultSamples } from "../simulation.ts";
import { type DescentShape, Descents } from "./descents.ts";
import { LOGIT_STEPS, logistic } from "./relaxed-plan.ts";

/** A group's effect is the sum of many people's, so few outbreaks are enough. */
const DESCENT: DescentShape = { batches: 200, units: 3, replicas: 1, stretch: 20 };
const TEMPERATURE = 0.05;
/** A descent that starts by some score puts the best group this far above the worst, in logits. */
const STARTING_SPAN = 8;

export async function bestGroupRule(
  context: RunContext,
  problem: SharedProblem,
  goal: Goal,
  settings: RefineSettings,
): Promise<Solution & { doses: number[] }> {
  const sizes = membersOf(problem).map(({ length }) => length);
  const ruleOf = (logits: ArrayLike<number>, total: number): GroupRule =>
    groupRuleOf(apportion(logits, sizes, total));
  const planOf = (rule: GroupRule) =>
    drawPlan(problem, rule, (group) => randomStream("doses", settings.seed, group));
  const shortest = async (logits: ArrayLike<number>, until: number) => {
    const solutionOfSize = async (size: number): Promise<Solution> => {
      const rule = ruleOf(logits, size);
      return confirmedSolution(context, problem, planOf(rule), undefined, rule);
    };
    const found = await shortestPrefix(problem, solutionOfSize, until, problem.allowedCount);
    return { ...found, doses: ruleOf(logits, found.plan.length).doses };
  };

  const starts = startingLogits(problem);
  const budget =
    "budget" in goal ? spendable(problem, goal.budget) : (await shortest(starts[1], goal.until)).plan.length;
  const descents = new Descents(
    context,
    problem,
    settings,
    starts.map(() => DESCENT),
    { byGroup: true, ...("until" in goal && goal) },
  );
  const ends =
    budget > 0
      ? await Promise.all(
          starts.map((logits, at) =>
            descents.descend(`groups ${at}`, { logits, budget }, TEMPERATURE, DESCENT),
          ),
        )
      : [];
  if ("until" in goal)
    return shortest(ends.toSorted((a, b) => a.budget - b.budget)[0]?.logits ?? starts[0], goal.until);

  // Chances give a group its doses only on average. With exact numbers, filling groups in turn may do better.
  const sharpened = [...starts, ...ends.map(({ logits }) => logits)].map((logits) =>
    Array.from(logits, (logit) => 100 * logit),
  );
  const rules = [...ends.flatMap(({ logits, meanLogits }) => [logits, meanLogits]), ...sharpened].map(
    (logits) => ruleOf(logits, budget),
  );
  const distinct = [...new Map(rules.map((rule) => [rule.doses.join(), rule])).values()];
  const best = distinct[await descents.placeOfBest(distinct, "rules", defaultSamples(problem))];
  const plan = planOf(best);
  return { doses: best.doses, plan, objective: await context.run(evaluateTask, problem, { plan }) };
}

/** All groups alike, the groups with most reach first, and those whom a case harms most first. */
function startingLogits(problem: SharedProblem): Int16Array[] {
  const groups = membersOf(problem);
  const byMeanOf = (values: Float64Array): Int16Array => {
    const means = groups.map(
      (nodes) => nodes.reduce((sum, node) => sum + values[node], 0) / (nodes.length || 1),
    );
    const rankOf = (mean: number) => means.filter((other) => other < mean).length;
    return Int16Array.from(means, (mean) => (LOGIT_STEPS * STARTING_SPAN * rankOf(mean)) / groups.length);
  };
  const { harms } = recordedProcessOf(problem).disease;
  const byHarm = harms.some((harm) => harm !== harms[0]) ? [byMeanOf(harms)] : [];
  return [new Int16Array(groups.length), byMeanOf(problem.features.get("reach") as Float64Array), ...byHarm];
}

/** Whole doses that add up to the total. The logits are shifted by bisection, and the largest remainders round up. */
function apportion(logits: ArrayLike<number>, sizes: number[], total: number): number[] {
  const chanceOf = logistic();
  const quotasAt = (shift: number) =>
    sizes.map((size, group) => size * chanceOf(logits[group] / LOGIT_STEPS + shift));
  let [low, high] = [-1e4, 1e4];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (quotasAt(middle).reduce((sum, quota) => sum + quota, 0) > total) high = middle;
    else low = middle;
  }
  const quotas = quotasAt(low);
  const doses = quotas.map(Math.floor);
  for (let left = total - doses.reduce((sum, count) => sum + count, 0); left > 0; left--) {
    const remainders = quotas.map((quota, group) =>
      doses[group] < sizes[group] ? quota - doses[group] : Number.NEGATIVE_INFINITY,
    );
    doses[remainders.indexOf(Math.max(...remainders))]++;
  }
  return doses;
}
