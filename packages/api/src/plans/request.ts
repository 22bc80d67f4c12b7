import { resolveProblem } from "@gnna/core/models/create-problem.ts";
import { groupingOf, modelNamed, modelsThat } from "@gnna/core/models/settings.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import type { Spelling } from "@gnna/core/spelling.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import type { Experiment } from "@gnna/core/study/prepared-study.ts";
import { experimentVersions, type Supervisor } from "@gnna/core/study/run-experiment.ts";
import { checkMethod } from "@gnna/core/study/solve-cell.ts";
import { tuningOf } from "@gnna/core/walk/tuning.ts";
import { type Message, option, refusal } from "@gnna/core/wording.ts";
import { costsToRead } from "../problem/costs-to-read.ts";
import { designNotices } from "../problem/design-notices.ts";
import { createExperiment } from "../problem/experiment.ts";
import { loadParameters } from "../problem/load-parameters.ts";
import { givenOf, parseOptions, searchOptionsSchema } from "../problem/options.ts";
import type { Source } from "../problem/source.ts";

type Settings = PlanResult["settings"];

/** A wish for a plan, checked against its network before any work starts: a study of one cell. */
export interface PlanRequest extends Pick<Supervisor, "solve"> {
  readonly network: Network;
  /** The network's file and how it was read, for the result. */
  readonly origin: Pick<PlanResult["network"], "path" | "read">;
  readonly problem: Problem;
  /** The people or pairs that the objective is a share of. */
  readonly whole: number;
  readonly experiment: Experiment;
  /** Whether the plan is a rule by group. */
  readonly isRule: boolean;
  /** As they were given, with what follows from them, for the result. */
  readonly settings: Settings;
  /** Saved weights, if they pick the plan. */
  readonly weights?: number[];
  readonly notices: readonly Message[];
  readonly spelling: Spelling;
  /** Names the run's folder, so it must stay the same from release to release. */
  readonly run: string;
}

/** Checks the options of `optimize`, and reads the network. */
export async function searchRequest(source: Source, options: object): Promise<PlanRequest> {
  const checked = parseOptions(searchOptionsSchema, options);
  const network = await source.network({ cost: costsToRead(checked, checked.target) });
  const iterations = checked.iterations ?? tuningOf(modelNamed(checked.model)).iterations;
  const request = await planRequest(source, network, { ...checked, iterations }, givenOf(checked, options));
  checkMethod(request.problem, checked.method);
  return request;
}

/** `all` are the settings with their defaults. `extra` is anything beyond them that the result depends on. */
export async function planRequest(
  source: Source,
  network: Network,
  all: Settings,
  given: Partial<Settings>,
  extra?: unknown,
): Promise<PlanRequest> {
  const { settings: loaded, network: dataset } = await loadParameters(all, network, source);
  const problem = resolveProblem(dataset, loaded);
  const { model } = problem;
  const { budget, until, method, seed, runs, iterations = 0, layers } = all;
  if (budget !== undefined && until !== undefined)
    throw refusal`[conflicting-options] Give ${option("budget")} or ${option("until")}, not both.`;
  if (budget === undefined && until === undefined)
    throw refusal`[missing-goal] Give a budget (${option("budget", "5%")}) or an objective to reach
      (${option("until", "1%")}).`;
  if (runs !== undefined && !isSampled(model))
    throw refusal`[option-not-for-model] ${option("runs")} is for ${modelsThat(isSampled)}. For
      ${{ model: model.name }}, give it to evaluate, with ${option("simulate", true)}.`;
  const simulate = isSampled(model) ? { seed, runs } : undefined;
  const design = {
    ...given,
    budgets: budget,
    until,
    methods: method,
    seeds: given.seed,
    effects: true,
    simulate,
  };
  const experiment = createExperiment(problem, { ...design, iterations, layers });
  const { path, read, spelling = "options" } = source;
  return {
    network,
    origin: { ...(path !== undefined && { path }), ...(read && { read }) },
    problem,
    whole: unitOf(model, problem.graph.nodeCount).whole,
    experiment,
    isRule: groupingOf(problem.settings) !== undefined,
    // The given keys stay first, and a file's name is not replaced by what was loaded from it.
    settings: { ...all, ...problem.settings, ...all } as Settings,
    notices: [...network.notices, ...designNotices(problem, design, experiment)],
    spelling,
    run: nameOfRun(dataset, loaded, extra),
  };
}

/** Whether an earlier result of the same run came from code that finds other plans. */
export function isOutdated({ versions = {} }: PlanResult, { problem, experiment }: PlanRequest): boolean {
  return hashValue(versions) !== hashValue(experimentVersions(problem, experiment) ?? {});
}

/** The parts and their order are those that released folders were named by. Later parts go at the end, if present. */
function nameOfRun(network: Network, settings: Settings, extra: unknown): string {
  const { graph, ids, columns, edgeColumns = [], recording } = network;
  const released = [1, graph, ids.join("\0"), [...columns], settings, extra];
  return hashValue([...released, ...edgeColumns, ...(recording ? [recording] : [])]);
}
