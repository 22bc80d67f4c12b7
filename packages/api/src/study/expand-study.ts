// Spells out one entry of `models` on one network: an experiment for each set of parameters, fully checked.

import { resolveProblem } from "@gnna/core/models/create-problem.ts";
import { foreignParameters, modelNamed, modelsThat } from "@gnna/core/models/settings.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { resolveBudget } from "@gnna/core/problem/budget.ts";
import { textOf } from "@gnna/core/problem/parameters.ts";
import { simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import { checkMethod } from "@gnna/core/study/solve-cell.ts";
import { option, optionName, refusal } from "@gnna/core/wording.ts";
import { designNotices } from "../problem/design-notices.ts";
import { createExperiment, distinct } from "../problem/experiment.ts";
import { type ModelEntry, STUDY_METHODS } from "./study-file.ts";

/** The experiments' names are not yet fit for a file. */
export function expandModel(entry: ModelEntry, name: string, network: Network) {
  const { target = "nodes", cost } = entry;
  const model = modelNamed(entry.model);
  const [foreign] = foreignParameters(model, entry);
  if (foreign !== undefined) {
    const owners = modelsThat(({ inputs }) => foreign in inputs.parameters.shape);
    throw refusal`[option-not-for-model] ${{ model: model.words.name }} has no ${optionName(foreign)}. Remove
      it, or use the model ${{ owners }}.`;
  }
  if (entry.budgets === undefined && entry.until === undefined)
    throw refusal`[missing-goal] It has no budgets. Add some, such as ${option("budget", ["1%", "5%"])}, or a
      target, such as ${option("until", "1%")}.`;
  const features = entry.features === undefined ? undefined : distinct(entry.features);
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
  const methods = distinct(entry.methods ?? STUDY_METHODS).map((method) => method.trim().toLowerCase());
  const design = { ...entry, methods };
  // A set of keys under simulate has the same defaults for every model.
  const simulate =
    typeof entry.simulate === "object" ? simulationSettingsSchema.parse(entry.simulate) : entry.simulate;
  const first = createExperiment(problem, { ...design, simulate }, name);
  for (const method of methods) checkMethod(problem, method);

  const variant = [...(cost === undefined ? [] : [`cost-${cost}`]), ...(entry.order ? ["order"] : [])];
  const experiments = grid.map((values): Experiment => {
    const valued = Object.entries(values).map(([key, value]) => `${key}${textOf(value)}`);
    const parts = [name, model.name, ...(target === "edges" ? [target] : []), ...valued, ...variant];
    // A model that works out settings, such as beta from R0, needs a problem for each set of values.
    const own = model.inputs.resolve && values !== grid[0] ? problemAt(values) : problem;
    for (const budget of first.budgets) resolveBudget(own, budget);
    const settings = model.inputs.resolve ? (own.settings as Experiment["settings"]) : settingsAt(values);
    return { ...first, name: parts.join("-"), settings };
  });
  return { experiments, notices: designNotices(problem, design, first) };
}

/** How many experiments and cells an entry makes on one network, at most. */
export function sizeOfModel(entry: ModelEntry) {
  const { budgets = [], until = [], methods = STUDY_METHODS, seeds } = entry;
  const experiments = givenParameters(entry).reduce((product, [, values]) => product * values.length, 1);
  const goals = distinct(budgets).length + distinct(until).length;
  return { experiments, cells: experiments * goals * distinct(methods).length * distinct(seeds).length };
}

function givenParameters(entry: ModelEntry): [name: string, values: unknown[]][] {
  const names = Object.keys(modelNamed(entry.model).inputs.parameters.shape);
  return names.flatMap((name) => (entry[name] === undefined ? [] : [[name, distinct(entry[name])]]));
}

/** Every combination of the values that the entry lists. The last parameter changes fastest. */
function parameterGrid(entry: ModelEntry): Record<string, unknown>[] {
  return givenParameters(entry).reduce<Record<string, unknown>[]>(
    (grid, [name, values]) => grid.flatMap((others) => values.map((value) => ({ ...others, [name]: value }))),
    [{}],
  );
}
