// The one place where an Experiment is made: from a problem, and what a command, a call or a study asks of it.

import { weightNames } from "@gnna/core/ansatz/weights.ts";
import { groupingOf } from "@gnna/core/models/settings.ts";
import { type Amount, resolveBudget, resolveUntil, totalCost } from "@gnna/core/problem/budget.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import type { SimulationSettings } from "@gnna/core/problem/simulation.ts";
import { GROUP_METHOD } from "@gnna/core/study/cell.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import { simulationSettingsOf } from "@gnna/core/study/simulate-plans.ts";
import { tuningOf } from "@gnna/core/walk/tuning.ts";
import { option, refusal } from "@gnna/core/wording.ts";

const SURFACE_DEFAULTS = { span: 1, points: 41 };

type OneOrMore<Item> = Item | Item[];

/** In a study's words, and without defaults, so that a setting which was given in vain can be named. */
export interface Design extends Partial<Experiment["search"]> {
  readonly budgets?: OneOrMore<Amount>;
  readonly until?: OneOrMore<Amount>;
  readonly methods: OneOrMore<string>;
  readonly seeds?: OneOrMore<number>;
  readonly features?: OneOrMore<string>;
  readonly effects?: boolean;
  readonly order?: boolean;
  readonly simulate?: boolean | Partial<SimulationSettings>;
  readonly surface?: boolean | { weights?: string[]; budget?: Amount; span?: number; points?: number };
}

export function createExperiment(problem: Problem, design: Design, network = "network"): Experiment {
  const { model, settings } = problem;
  const { iterations = tuningOf(model).iterations, trials = DEFAULTS.trials } = design;
  const { layers = DEFAULTS.layers, effort = DEFAULTS.effort, simulate = false } = design;
  const grouping = groupingOf(settings);
  if (design.order && grouping)
    throw refusal`[conflicting-options] ${option("group")} gives its doses at random within each group, so it
      has no ${option("order")}.`;
  const budgets = ascending(distinct(design.budgets ?? []).map((budget) => resolveBudget(problem, budget)));
  return {
    name: "plan",
    settings: settings as Experiment["settings"],
    network,
    budgets,
    ...(problem.costs && { totalCost: totalCost(problem) }),
    ...(design.until !== undefined && {
      until: ascending(distinct(design.until).map((until) => resolveUntil(problem, until))),
    }),
    seeds: distinct(design.seeds ?? DEFAULTS.seed),
    methods: distinct([grouping ? GROUP_METHOD : [], design.methods].flat()),
    search: { iterations, trials, layers, effort },
    ...(design.effects && { effects: true }),
    ...(design.order && { order: true }),
    simulation:
      (simulate || isSampled(model)) && model.simulation
        ? simulationSettingsOf(problem, typeof simulate === "object" ? simulate : {})
        : undefined,
    surface: surfaceOf(design, problem, budgets, layers),
  };
}

function surfaceOf({ surface }: Design, problem: Problem, budgets: number[], layers: number) {
  if (!surface) return undefined;
  const { weights, budget, span, points } =
    surface === true ? ({} as Exclude<typeof surface, true>) : surface;
  const [across, up] = weights?.map((name) => name.toLowerCase()) ?? ["w1.1", `w${layers}.2`];
  const names = weightNames(problem, layers);
  if (!names.includes(across) || !names.includes(up) || across === up)
    throw refusal`[bad-surface] The surface's weights must be two different ones of ${names.join(", ")}.`;
  if (budget === undefined && budgets.length === 0)
    throw refusal`[missing-goal] The surface needs a budget. Give it one.`;
  return {
    weights: [across, up] as [string, string],
    budget: budget === undefined ? budgets[budgets.length >> 1] : resolveBudget(problem, budget),
    span: span ?? SURFACE_DEFAULTS.span,
    points: points ?? SURFACE_DEFAULTS.points,
  };
}

export function distinct<Item>(values: OneOrMore<Item>): Item[] {
  return [...new Set(Array.isArray(values) ? values : [values])];
}

function ascending(values: number[]): number[] {
  return distinct(values).sort((a, b) => a - b);
}
