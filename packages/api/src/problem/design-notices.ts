// Names whatever was asked of an experiment and has no bearing on it.
import { type Hole, joinWords, type Message, message, optionName, words } from "@gnna/core/message.ts";
import { unrecordedNotices, unusedInputNotices } from "@gnna/core/models/create-problem.ts";
import { unspentNotices } from "@gnna/core/problem/budget.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { GROUP_METHOD, isSearch } from "@gnna/core/study/cell.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import { type Design, distinct } from "./experiment.ts";

export const SAMPLED_CURVE = message`[sampled-curve] The curve and its area come from the search's small fixed
  sample of outbreaks, so the curve's last point is not the reported objective.`;

export function designNotices(problem: Problem, design: Design, experiment: Experiment): Message[] {
  const merged = distinct(design.budgets ?? []).length - experiment.budgets.length;
  const size = problem.costs ? "cost" : `number of ${problem.target}`;
  return [
    ...unusedInputNotices(problem),
    ...unrecordedNotices(problem),
    ...unspentNotices(problem, experiment.budgets),
    ...(merged > 0
      ? [
          message`[budgets-merged] Budgets that come to the same ${{ size }} as another, run once: ${{ merged }}.`,
        ]
      : []),
    ...searchNotices(design, experiment),
    ...simulationNotices(problem, design),
    ...(design.order && isSampled(problem.model) ? [SAMPLED_CURVE] : []),
  ];
}

/** Such as "trials and layers are not used: ...". Nothing if there are no names. */
export function notUsed(names: readonly unknown[], reason: Hole): Message[] {
  const given = names.filter((name) => typeof name === "string").map(optionName);
  const last = given.pop();
  if (!last) return [];
  const subject = given.length > 0 ? words`${joinWords(given, ", ")} and ${last} are` : words`${last} is`;
  return [message`[option-not-used] ${subject} not used: ${reason}.`];
}

function searchNotices(design: Design, { methods, seeds, surface, simulation }: Experiment): Message[] {
  const given = (...keys: (keyof Design)[]) => keys.filter((key) => design[key] !== undefined);
  const walks = surface || methods.some((method) => isSearch(method) && method !== GROUP_METHOD);
  const refines = methods.includes("refined") || methods.includes(GROUP_METHOD);
  // A single plan is simulated with its own seed.
  const seedsSimulation =
    simulation && typeof design.simulate === "object" && seeds.every((seed) => seed === simulation.seed);
  const isRandom = walks || refines || methods.includes("random") || seedsSimulation;
  const noWalk = "only the methods refined and gnna have a walk";
  return [
    ...(walks ? [] : notUsed(given("iterations", "trials", "layers"), noWalk)),
    ...(!walks && design.features
      ? [message`[option-not-used] ${optionName("features")} has no bearing on the plan: ${noWalk}.`]
      : []),
    ...(refines ? [] : notUsed(given("effort"), "only the method refined has a local search")),
    ...notUsed(
      [!isRandom && design.seeds !== undefined && "seed"],
      `nothing is random in ${methods.join(" or ")}`,
    ),
  ];
}

function simulationNotices({ model }: Problem, { simulate }: Design): Message[] {
  const { name, simulation } = model;
  if (simulate === false && isSampled(model))
    return [
      message`[option-not-used] ${optionName("simulate")}: false is not used: ${name} is always simulated.`,
    ];
  if (!simulate) return [];
  if (!simulation) return notUsed(["simulate"], `the objective of ${name} is exact`);
  const read: string[] = ["seed", ...simulation.settings];
  const unread = Object.keys(simulate).filter((key) => !read.includes(key));
  return notUsed(unread, `the simulation of ${name} takes only ${read.join(", ")}`);
}
