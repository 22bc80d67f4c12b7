// Spells out one entry of `models` on one network: an experiment for each set of parameters, fully checked.

import { weightNames } from "@gnna/core/ansatz/weights.ts";
import { InputError } from "@gnna/core/input-error.ts";
import { resolveProblem, unusedInputNotices } from "@gnna/core/models/create-problem.ts";
import { foreignParameters, groupingOf, modelNamed, modelsThat } from "@gnna/core/models/settings.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { resolveBudget, resolveUntil, totalCost, unspentNotices } from "@gnna/core/problem/budget.ts";
import { textOf } from "@gnna/core/problem/parameters.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { GROUP_METHOD } from "@gnna/core/study/cell.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import { simulationSettingsOf } from "@gnna/core/study/simulate-plans.ts";
import { checkMethod } from "@gnna/core/study/solve-cell.ts";
import { tuningOf } from "@gnna/core/walk/tuning.ts";
import { listOf, type ModelEntry, STUDY_DEFAULTS } from "./study-file.ts";

/** The experiments' names are not yet fit for a file. */
export function expandModel(entry: ModelEntry, name: string, network: Network) {
  const { target = "nodes", cost } = entry;
  const model = modelNamed(entry.model);
  const [foreign] = foreignParameters(model, entry);
  if (foreign !== undefined) {
    const owners = modelsThat(({ parameters }) => foreign in parameters.shape);
    throw new InputError(`${model.words.name} has no ${foreign}. Remove it, or use the model ${owners}.`);
  }
  if (entry.budgets === undefined && entry.until === undefined) {
    throw new InputError(
      "It has no budgets. Add some, such as budgets: [1%, 5%], or a target, such as until: 1%.",
    );
  }
  const features = entry.features === undefined ? undefined : lowerCase(entry.features);
  const grid = parameterGrid(entry);
  const settingsAt = (values: object) => ({
    model: entry.model,
    target,
    ...values,
    features,
    ...(cost !== undefined && { cost }),
  });

  const problemAt = (values: object) => resolveProblem(network, settingsAt(values));

  const problem = problemAt(grid[0]);
  const asked = distinct(entry.budgets ?? []);
  const budgets = ascending(asked.map((budget) => resolveBudget(problem, budget)));
  const named = lowerCase(entry.methods ?? [...STUDY_DEFAULTS.methods]);
  const methods = groupingOf(problem.settings) ? distinct([GROUP_METHOD, ...named]) : named;
  for (const method of methods) checkMethod(problem, method);
  const { iterations = tuningOf(model).iterations, trials = STUDY_DEFAULTS.trials } = entry;
  const { layers = STUDY_DEFAULTS.layers, effort = STUDY_DEFAULTS.effort, simulate = false } = entry;
  const common = {
    network: name,
    budgets,
    ...(problem.costs && { totalCost: totalCost(problem) }),
    ...(entry.until !== undefined && {
      until: ascending(listOf(entry.until).map((until) => resolveUntil(problem, until))),
    }),
    seeds: distinct(entry.seeds ?? STUDY_DEFAULTS.seed),
    methods,
    search: { iterations, trials, layers, effort },
    ...(entry.effects && { effects: true }),
    ...(entry.order && { order: true }),
    simulation:
      (simulate || model.sampling) && model.simulation
        ? simulationSettingsOf(problem, typeof simulate === "object" ? simulate : {})
        : undefined,
    surface: surfaceOf(entry, problem, budgets, layers),
  };

  const variant = [...(cost === undefined ? [] : [`cost-${cost}`]), ...(entry.order ? ["order"] : [])];
  const experiments = grid.map((values): Experiment => {
    const valued = Object.entries(values).map(([key, value]) => `${key}${textOf(value)}`);
    const parts = [name, model.name, ...(target === "edges" ? [target] : []), ...valued, ...variant];
    // A model that works out settings, such as beta from R0, needs a problem for each set of values.
    const own = model.resolve && values !== grid[0] ? problemAt(values) : problem;
    for (const budget of budgets) resolveBudget(own, budget);
    const settings = model.resolve ? (own.settings as Experiment["settings"]) : settingsAt(values);
    return { name: parts.join("-"), settings, ...common };
  });
  const merged = asked.length - budgets.length;
  const notices = [
    ...unusedInputNotices(problem),
    ...unspentNotices(problem, budgets),
    ...(merged > 0
      ? [
          `Budgets that come to the same ${cost === undefined ? `number of ${target}` : "cost"} as another, run once: ${merged}.`,
        ]
      : []),
  ];
  return { experiments, notices };
}

/** How many experiments and cells an entry makes on one network, at most. */
export function sizeOfModel(entry: ModelEntry) {
  const { budgets = [], until = [], methods = [...STUDY_DEFAULTS.methods], seeds } = entry;
  const experiments = givenParameters(entry).reduce((product, [, values]) => product * values.length, 1);
  const goals = distinct(budgets).length + distinct(until).length;
  return { experiments, cells: experiments * goals * distinct(methods).length * distinct(seeds).length };
}

function givenParameters(entry: ModelEntry): [name: string, values: unknown[]][] {
  const names = Object.keys(modelNamed(entry.model).parameters.shape);
  return names.flatMap((name) => (entry[name] === undefined ? [] : [[name, distinct(entry[name])]]));
}

/** Every combination of the values that the entry lists. The last parameter changes fastest. */
function parameterGrid(entry: ModelEntry): Record<string, unknown>[] {
  return givenParameters(entry).reduce<Record<string, unknown>[]>(
    (grid, [name, values]) => grid.flatMap((others) => values.map((value) => ({ ...others, [name]: value }))),
    [{}],
  );
}

function surfaceOf({ surface }: ModelEntry, problem: Problem, budgets: number[], layers: number) {
  if (!surface) return undefined;
  const { weights, budget, span, points } =
    surface === true ? ({} as Exclude<typeof surface, true>) : surface;
  const [across, up] = weights?.map((name) => name.toLowerCase()) ?? ["w1.1", `w${layers}.2`];
  const names = weightNames(problem, layers);
  if (!names.includes(across) || !names.includes(up) || across === up) {
    throw new InputError(`The surface's weights must be two different ones of ${names.join(", ")}.`);
  }
  if (budget === undefined && budgets.length === 0)
    throw new InputError("The surface needs a budget. Give it one.");
  return {
    weights: [across, up] as [string, string],
    budget: budget === undefined ? budgets[budgets.length >> 1] : resolveBudget(problem, budget),
    span: span ?? STUDY_DEFAULTS.surface.span,
    points: points ?? STUDY_DEFAULTS.surface.points,
  };
}

function distinct<Item>(values: Item | Item[]): Item[] {
  return [...new Set(listOf(values))];
}

function lowerCase(names: string | string[]): string[] {
  return distinct(listOf(names).map((name) => name.trim().toLowerCase()));
}

function ascending(values: number[]): number[] {
  return distinct(values).sort((a, b) => a - b);
}
