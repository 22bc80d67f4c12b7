// From a request to a result: its one cell, and then the figures that put the plan in context.

import { layerCount, weightNames } from "@gnna/core/ansatz/weights.ts";
import { message } from "@gnna/core/message.ts";
import { groupingOf } from "@gnna/core/models/settings.ts";
import { countByGroup, type Groups, groupsIn, usualGroups } from "@gnna/core/network/groups.ts";
import { costOf, spendable, totalCost } from "@gnna/core/problem/budget.ts";
import { summariseCurve } from "@gnna/core/problem/curve.ts";
import { infectionChancesTask } from "@gnna/core/problem/objective.ts";
import { groupRuleOf, setOf } from "@gnna/core/problem/plan.ts";
import type { SharedProblem } from "@gnna/core/problem/problem.ts";
import { shareProblem } from "@gnna/core/problem/share-problem.ts";
import type { RunContext } from "@gnna/core/run/run-context.ts";
import { noticeFields, noticesIn } from "@gnna/core/spelling.ts";
import { allocationOf, type CellResult, isSearch } from "@gnna/core/study/cell.ts";
import { baselineCurves } from "@gnna/core/study/compare-order.ts";
import { compareWithBaselines } from "@gnna/core/study/compare-plan.ts";
import type { Rival } from "@gnna/core/study/outcome.ts";
import { type PlanResult, RESULT_FORMAT } from "@gnna/core/study/plan-result.ts";
import { type Experiment, goalsOf } from "@gnna/core/study/prepared-study.ts";
import { runExperiment } from "@gnna/core/study/run-experiment.ts";
import { solveCell } from "@gnna/core/study/solve-cell.ts";
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import { version } from "../../../../package.json";
import type { PlanRequest } from "./request.ts";

export interface FoundPlan {
  readonly result: PlanResult;
  readonly cell: CellResult;
  readonly groups?: Groups;
  /** Each node's chance of infection under the plan. */
  readonly chances?: Float64Array;
}

export async function findPlan(
  context: RunContext,
  request: PlanRequest,
  { forPicture = false } = {},
): Promise<FoundPlan> {
  const { network, experiment, settings, run, solve, spelling } = request;
  const problem = await shareProblem(context, request.problem);
  const outcome = await runExperiment(context, problem, experiment, { solve, spelling });
  // With no supervisor to catch it, a failure has rejected by now.
  const cell = outcome.cells[0].result as CellResult;
  const { plan, objective, walk, note, order = plan, effects = [] } = cell;

  const { simulated } = outcome.cells[0];
  const individual = outcome.cells[1]?.result;
  const groups = groupsOfPlan(request);
  const { degree, baselines, budget } = await compare(context, problem, experiment, cell, individual);
  const weights = request.weights ?? walk?.weights;
  const result: PlanResult = {
    ...RESULT_FORMAT,
    gnnaVersion: version,
    run,
    ...(outcome.versions && { versions: outcome.versions }),
    objective,
    ...(simulated && {
      standardError: simulated.standardError,
      interval: [simulated.low, simulated.high],
      runs: experiment.simulation?.runs,
    }),
    size: plan.length,
    ...(problem.costs && { cost: costOf(problem, plan), totalCost: totalCost(problem) }),
    ...(cell.curve && (await describeOrder(context, problem, experiment, order, cell.curve))),
    network: {
      nodes: problem.graph.nodeCount,
      edges: problem.graph.edgeCount,
      reading: network.reading && { ...network.reading },
      ...request.origin,
    },
    settings,
    comparison: { none: outcome.unprotected as number, degree, ...(problem.costs && { budget }) },
    ...(baselines && { baselines, courses: outcome.courses }),
    ...(outcome.reproduction && { reproduction: outcome.reproduction }),
    ...(outcome.heldOut && { heldOut: outcome.heldOut }),
    ...(groups && { groups: coverage(groups, cell, individual) }),
    walk: walk && {
      objective: walk.objective,
      size: walk.plan.length,
      ...(problem.costs && { cost: costOf(problem, walk.plan) }),
      ...(walk.iterations !== undefined && { iterations: walk.iterations }),
      histories: walk.histories,
    },
    weights,
    weightNames: weights && weightNames(problem, layerCount(problem, weights)),
    ...noticeFields(
      [
        ...request.notices,
        ...(note === undefined
          ? []
          : [
              isSearch(settings.method)
                ? message`[baseline-kept] ${note}`
                : message`[estimated-ranking] The ${{ method: settings.method }} scores are ${{ note }}.`,
            ]),
        ...noticesIn(outcome),
      ],
      spelling,
    ),
    plan: idsOfPlan(network, problem.target, order),
    effects: [...effects],
  };
  const isAsked = forPicture && problem.model.objective.infectionChances;
  const chances = isAsked ? await context.run(infectionChancesTask, problem, { plan }) : null;
  return { result, cell, groups, chances: chances ?? undefined };
}

function groupsOfPlan({ problem, network }: PlanRequest): Groups | undefined {
  const grouping = groupingOf(problem.settings);
  if (grouping) return groupsIn(problem.dataset, grouping);
  return problem.target === "nodes" ? usualGroups(network) : undefined;
}

function coverage(
  groups: Groups,
  { plan, doses: rule }: CellResult,
  individual?: CellResult,
): PlanResult["groups"] {
  const [people, doses] = [groups.groupOf.keys(), plan].map((nodes) => countByGroup(groups, nodes));
  return {
    column: groups.name,
    isRule: rule !== undefined,
    rows: groups.labels.map((group, at) => ({ group, people: people[at], doses: doses[at] })),
    ...(individual && { individual: countByGroup(groups, individual.plan) }),
  };
}

async function describeOrder(
  context: RunContext,
  problem: SharedProblem,
  experiment: Experiment,
  order: Int32Array,
  curve: Float64Array,
): Promise<Pick<PlanResult, "curve" | "area" | "curves">> {
  const [method] = experiment.methods;
  const own = { method, ...summariseCurve(problem, order, curve) };
  const others = await baselineCurves(context, problem, goalsOf(experiment)[0]);
  return {
    curve: [...curve.subarray(1)],
    area: own.area,
    curves: [own, ...others.filter((other) => other.method !== method)],
  };
}

/** The degree plan's objective at the same cost, and where the objective is sampled, the lead over each rival. */
async function compare(
  context: RunContext,
  problem: SharedProblem,
  experiment: Experiment,
  cell: CellResult,
  individual?: CellResult,
) {
  const { plan, doses } = cell;
  const {
    budgets,
    search,
    methods: [method],
    simulation,
  } = experiment;
  const budget = budgets.length > 0 ? spendable(problem, budgets[0]) : costOf(problem, plan);
  const { rankings } = problem.model;
  if (rankings === undefined) {
    const { objective } = await solveCell(context, problem, {
      ...search,
      method: "degree",
      goal: { budget },
      seed: 0,
    });
    return { degree: objective, budget };
  }
  const further = doses && {
    random: groupRuleOf([plan.length]),
    ...(individual && { individual: setOf(individual.plan) }),
  };
  const all = await compareWithBaselines(
    context,
    problem,
    allocationOf(cell),
    { methods: rankings.rivals(problem), budget, further },
    simulation,
  );
  const degree = all.find((rival) => rival.method === "degree") as Rival;
  return { degree: degree.objective, budget, baselines: all.filter((rival) => rival.method !== method) };
}
