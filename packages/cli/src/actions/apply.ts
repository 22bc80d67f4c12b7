import { type PlanRequest, planRequest } from "@gnna/api/plans/request.ts";
import { costsToRead } from "@gnna/api/problem/costs-to-read.ts";
import { modelOptionsSchema, optionsIn, parseOptions } from "@gnna/api/problem/options.ts";
import { weightNames } from "@gnna/core/ansatz/weights.ts";
import { InputError } from "@gnna/core/input-error.ts";
import {
  foreignParameters,
  groupingOf,
  LOADED_KINDS,
  modelNamed,
  PARAMETERS,
} from "@gnna/core/models/settings.ts";
import { amountSchema, spendable } from "@gnna/core/problem/budget.ts";
import { hasColumn } from "@gnna/core/problem/columns.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { applyTask } from "@gnna/core/walk/tasks.ts";
import { loadNetwork } from "../files/load-network.ts";
import { loadResult } from "../files/load-result.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { deliverPlan } from "../plans/deliver-plan.ts";

const applyOptionsSchema = modelOptionsSchema.omit({ seed: true }).extend({ budget: amountSchema });

export async function applyAction(path: string, flags: PlanFlags & { weights: string }): Promise<void> {
  const saved = await loadResult(flags.weights);
  const { target, features, layers, method } = saved.settings;
  const { weights: values, weightNames: names } = saved;
  if (!values || !names || layers === undefined) {
    throw new InputError(`${flags.weights} holds no weights: its plan came from the ${method} baseline.`);
  }
  const given = optionsIn(flags, applyOptionsSchema);
  const options = parseOptions(applyOptionsSchema, { ...inherited(saved.settings, given), ...given });
  const read = readOptionsOf(flags);
  const settings = { ...options, target, features, layers, method: "applied" };
  const network = await loadNetwork(path, { ...read, cost: costsToRead(options, target) });
  const request = await planRequest(network, settings, {
    extra: [names, values],
    encoding: read.encoding,
  });

  const weights = matchByName(request.problem, layers, new Map(names.map((name, at) => [name, values[at]])));
  if (groupingOf(request.problem.settings))
    throw new InputError("Weights rank single nodes, so apply takes no --group.");
  const budget = spendable(request.problem, request.experiment.budgets[0]);
  const solve: PlanRequest["solve"] = async (context, problem) => {
    const solution = await context.run(applyTask, problem, { weights, budget });
    if (solution) return solution;
    throw new InputError(`The weights in ${flags.weights} give scores that are not finite on ${path}.`);
  };
  await deliverPlan({ ...request, weights, solve }, { path, read }, flags);
}

/** The saved run's model, and those of its parameters and costs that the chosen model does not refuse. */
function inherited(saved: PlanResult["settings"], given: Record<string, unknown>): Record<string, unknown> {
  const model = modelNamed(String(given.model ?? saved.model));
  const refused = foreignParameters(model, saved).filter((name) => !model.ignoredParameters?.includes(name));
  // A flag replaces its alternative too. The second of a pair is otherwise worked out anew from the first.
  const all: Record<string, unknown> = { ...saved, ...given };
  const replaced = (model.alternatives ?? []).flatMap(([first, second]) => {
    if (given[second] !== undefined) return [first];
    return all[first] === undefined ? [] : [second];
  });
  const kept = Object.entries(saved).filter(
    ([name]) =>
      name in PARAMETERS && LOADED_KINDS.get(name) !== "groups" && ![...refused, ...replaced].includes(name),
  );
  const cost = model.takesCosts ? saved.cost : undefined;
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
      ? `Give a node table (--nodes) that has it, and no --${column} flag.`
      : hasColumn(problem.dataset, column)
        ? `The ${problem.model.name} model does not read it: choose the model of the saved run.`
        : "Give a node table (--nodes) that has it.";
  throw new InputError(`The weights use the node column ${column}, which this run lacks. ${advice}`);
}
