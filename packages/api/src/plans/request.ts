import { InputError } from "@gnna/core/input-error.ts";
import { resolveProblem, unusedInputNotices } from "@gnna/core/models/create-problem.ts";
import { groupingOf, modelNamed, modelsThat } from "@gnna/core/models/settings.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { resolveBudget, resolveUntil, unspentNotices } from "@gnna/core/problem/budget.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { GROUP_METHOD } from "@gnna/core/study/cell.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import type { Supervisor } from "@gnna/core/study/run-experiment.ts";
import { simulationSettingsOf } from "@gnna/core/study/simulate-plans.ts";
import { checkMethod } from "@gnna/core/study/solve-cell.ts";
import { tuningOf } from "@gnna/core/walk/tuning.ts";
import { loadParameters } from "../problem/load-parameters.ts";
import type { SearchOptions } from "../problem/options.ts";

type Settings = PlanResult["settings"];

/** A wish for a plan, checked against its network before any work starts: a study of one cell. */
export interface PlanRequest extends Pick<Supervisor, "solve"> {
  readonly network: Network;
  readonly problem: Problem;
  readonly experiment: Experiment;
  /** As they were given, with what follows from them, for the result. */
  readonly settings: Settings;
  /** Saved weights, if they pick the plan. */
  readonly weights?: number[];
  readonly notices: readonly string[];
  /** Names the run's folder, so it must stay the same from release to release. */
  readonly run: string;
}

export async function searchRequest(
  network: Network,
  options: SearchOptions,
  encoding?: string,
): Promise<PlanRequest> {
  const iterations = options.iterations ?? tuningOf(modelNamed(options.model)).iterations;
  const request = await planRequest(network, { ...options, iterations }, { encoding });
  checkMethod(request.problem, options.method);
  return request;
}

/** `extra` is anything beyond the settings that the result depends on. */
export async function planRequest(
  network: Network,
  given: Settings,
  { extra, encoding }: { extra?: unknown; encoding?: string },
): Promise<PlanRequest> {
  const { settings: loaded, network: dataset } = await loadParameters(given, network, { encoding });
  const problem = resolveProblem(dataset, loaded);
  // The given keys stay first, and a file's name is not replaced by what was loaded from it.
  const settings = { ...given, ...problem.settings, ...given } as Settings;
  const experiment = experimentOf(problem, settings);
  return {
    network,
    problem,
    experiment,
    settings,
    notices: [
      ...network.notices,
      ...unusedInputNotices(problem),
      ...unspentNotices(problem, experiment.budgets),
    ],
    run: nameOfRun(dataset, loaded, extra),
  };
}

/** The parts and their order are those that released folders were named by. Later parts go at the end, if present. */
function nameOfRun(network: Network, settings: Settings, extra: unknown): string {
  const { graph, ids, columns, edgeColumns = [], recording } = network;
  const released = [1, graph, ids.join("\0"), [...columns], settings, extra];
  return hashValue([...released, ...edgeColumns, ...(recording ? [recording] : [])]);
}

function experimentOf(problem: Problem, settings: Settings): Experiment {
  const {
    budget,
    until,
    method,
    seed,
    iterations = 0,
    trials,
    layers,
    effort,
  } = { ...DEFAULTS, ...settings };
  if (budget !== undefined && until !== undefined)
    throw new InputError("Give --budget or --until, not both.");
  if (budget === undefined && until === undefined) {
    throw new InputError("Give a budget (--budget 5%) or an objective to reach (--until 1%).");
  }
  if (settings.runs !== undefined && !problem.model.sampling) {
    throw new InputError(
      `--runs is for ${modelsThat(({ sampling }) => sampling)}. For ${problem.model.name}, give it to evaluate --simulate.`,
    );
  }
  if (settings.order && groupingOf(problem.settings))
    throw new InputError("--group gives its doses at random within each group, so it has no --order.");
  return {
    name: "plan",
    network: "network",
    settings: problem.settings as Experiment["settings"],
    budgets: budget === undefined ? [] : [resolveBudget(problem, budget)],
    until: until === undefined ? [] : [resolveUntil(problem, until)],
    seeds: [seed],
    methods: [...new Set(groupingOf(problem.settings) ? [GROUP_METHOD, method] : [method])],
    search: { iterations, trials, layers, effort },
    effects: true,
    ...(settings.order && { order: true }),
    simulation: problem.model.sampling && simulationSettingsOf(problem, { seed, runs: settings.runs }),
  };
}
