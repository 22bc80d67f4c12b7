// A request for the plan that saved weights pick.

import { weightNames } from "@gnna/core/ansatz/weights.ts";
import {
  derivedParameters,
  foreignParameters,
  groupingOf,
  LOADED_KINDS,
  modelNamed,
  PARAMETERS,
} from "@gnna/core/models/settings.ts";
import { spendable } from "@gnna/core/problem/budget.ts";
import { hasColumn } from "@gnna/core/problem/columns.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { solveCell } from "@gnna/core/study/solve-cell.ts";
import { applyTask } from "@gnna/core/walk/tasks.ts";
import { message, option, optionValues, refusal, words } from "@gnna/core/wording.ts";
import { modelOptionsSchema, parseOptions, SETTINGS } from "../problem/options.ts";
import type { Source } from "../problem/source.ts";
import { readAsSaved } from "./read-as-saved.ts";
import { type PlanRequest, planRequest } from "./request.ts";

export const applyOptionsSchema = modelOptionsSchema.omit({ seed: true }).extend({ budget: SETTINGS.budget });

/** `name` is what messages call the saved result. */
export async function applyRequest(
  source: Source,
  saved: PlanResult,
  name: string,
  given: Record<string, unknown>,
): Promise<PlanRequest> {
  const { target, features, layers, method } = saved.settings;
  const { weights: values, weightNames: names } = saved;
  if (!values || !names || layers === undefined)
    throw refusal`[no-weights] ${{ file: name }} holds no weights: its plan came from the ${{ method }} baseline.`;
  const kept = Object.entries(inherited(saved.settings, given)).filter(([key]) => given[key] === undefined);
  const options = parseOptions(applyOptionsSchema, { ...given, ...Object.fromEntries(kept) });
  const settings = { ...options, target, features, layers, method: "applied" };
  const { network, read, notices } = await readAsSaved(
    source,
    saved,
    settings,
    kept.map(([key]) => key),
  );
  const request = await planRequest({ ...source, read: { ...source.read, ...read } }, network, settings, {}, [
    names,
    values,
  ]);
  const taken = optionValues({ ...Object.fromEntries(kept), ...read });
  if (taken.options.length > 0)
    notices.push(message`[inherited] Inherited from ${{ file: name }}: ${taken}.`);

  const weights = matchByName(request.problem, layers, new Map(names.map((name, at) => [name, values[at]])));
  if (groupingOf(request.problem.settings))
    throw refusal`[conflicting-options] Weights rank single nodes, so apply takes no ${option("group")}.`;
  const solve: PlanRequest["solve"] = async (context, problem, cell) => {
    // The check on held-out days also asks for the baselines' plans.
    if (cell.method !== settings.method) return solveCell(context, problem, cell);
    const budget = spendable(problem, request.experiment.budgets[0]);
    const solution = await context.run(applyTask, problem, { weights, budget });
    if (solution) return solution;
    throw refusal`[weights-not-finite] The weights in ${{ file: name }} give scores that are not finite on
      ${source.path ?? "this network"}.`;
  };
  return { ...request, weights, solve, notices: [...request.notices, ...notices] };
}

/** The saved run's model, and those of its parameters and costs that the chosen model does not refuse. */
function inherited(saved: PlanResult["settings"], given: Record<string, unknown>): Record<string, unknown> {
  const model = modelNamed(String(given.model ?? saved.model));
  const refused = foreignParameters(model, saved).filter(
    (name) => !model.inputs.ignoredParameters?.includes(name),
  );
  // A flag replaces its alternatives too, and what followed from another parameter is worked out anew.
  const chosen = (model.inputs.alternatives ?? []).filter((group) =>
    group.some((name) => given[name] !== undefined),
  );
  const replaced = [...chosen.flat(), ...derivedParameters(model, saved)];
  const kept = Object.entries(saved).filter(
    ([name]) =>
      name in PARAMETERS && LOADED_KINDS.get(name) !== "groups" && ![...refused, ...replaced].includes(name),
  );
  const cost = model.inputs.takesCosts ? saved.cost : undefined;
  return { model: model.name, ...Object.fromEntries(kept), ...(cost !== undefined && { cost }) };
}

/** A feature that only the new network has gets no weight. */
function matchByName(problem: Problem, layers: number, saved: ReadonlyMap<string, number>): number[] {
  const names = weightNames(problem, layers);
  const lacking = [...saved.keys()].find((name) => !names.includes(name));
  if (lacking === undefined) return names.map((name) => saved.get(name) ?? 0);
  const column = lacking.slice("w0.".length);
  const advice =
    problem.settings[column] !== undefined && column in PARAMETERS
      ? words`Give a node table (${option("nodes")}) that has it, and no ${option(column)}.`
      : hasColumn(problem.dataset, column)
        ? words`The ${{ model: problem.model.name }} model does not read it: choose the model of the saved run.`
        : words`Give a node table (${option("nodes")}) that has it.`;
  throw refusal`[missing-column] The weights use the node column ${{ column }}, which this run lacks. ${advice}`;
}
