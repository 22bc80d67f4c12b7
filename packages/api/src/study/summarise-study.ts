// Turns a study's outcome into its stored result: the plans give way to their file names and statistics.

import { createProblem } from "@gnna/core/models/create-problem.ts";
import { groupingOf } from "@gnna/core/models/settings.ts";
import { groupsIn } from "@gnna/core/network/groups.ts";
import { costOf } from "@gnna/core/problem/budget.ts";
import { summariseCurve } from "@gnna/core/problem/curve.ts";
import { noticeFields, noticesIn } from "@gnna/core/spelling.ts";
import { isSearch } from "@gnna/core/study/cell.ts";
import type { CellOutcome, StudyOutcome } from "@gnna/core/study/outcome.ts";
import { countOfTarget, type Experiment, networkOf, type Study } from "@gnna/core/study/prepared-study.ts";
import { type CellRecord, STUDY_RESULT_FORMAT, type StudyResult } from "@gnna/core/study/study-result.ts";
import { distinctSlugs } from "./file-names.ts";
import { ageCoverage, groupCoverage, phiCoefficient } from "./plan-statistics.ts";

export function summariseStudy(study: Study, outcome: StudyOutcome, gnnaVersion: string): StudyResult {
  return {
    ...STUDY_RESULT_FORMAT,
    gnnaVersion,
    // The stored format requires it. Each outcome has the versions that count.
    engineVersion: 1,
    title: study.title,
    networks: study.networks.map(({ ids, packed, dataset, ...summary }) => summary),
    ...noticeFields(noticesIn(study), "keys"),
    experiments: study.experiments.map((experiment, at) => {
      const { cells, ...rest } = outcome.experiments[at];
      const records = recordsOf(study, experiment, cells);
      return { ...experiment, outcome: { ...rest, cells: records } };
    }),
  };
}

function recordsOf(study: Study, experiment: Experiment, cells: CellOutcome[]): CellRecord[] {
  const { dataset } = networkOf(study, experiment);
  const { graph, columns } = dataset;
  const { name, methods, settings } = experiment;
  const slugs = distinctSlugs(methods);
  const itemCount = settings.target === "nodes" ? graph.nodeCount : graph.edgeCount;
  const ages = settings.target === "nodes" ? columns.get("age") : undefined;
  const grouping = groupingOf(settings);
  const coverageOf = grouping ? groupCoverage(groupsIn(dataset, grouping)) : ages && ageCoverage(ages);

  const problem = experiment.order || settings.cost ? createProblem(dataset, settings) : undefined;

  return cells.map(({ result, ...cell }, at) => {
    if (result === undefined) return cell;
    const { plan, objective, note, walk, order = plan, curve, doses } = result;
    const place = at % methods.length;
    const goal =
      cell.until === undefined
        ? `budget${cell.budget}`
        : `until${countOfTarget(study, experiment, cell.until)}`;
    const phi = () =>
      cells.slice(at - place, at - place + methods.length).flatMap(({ method, result: other }) => {
        const value = other && !isSearch(method) ? phiCoefficient(plan, other.plan, itemCount) : Number.NaN;
        return Number.isNaN(value) ? [] : [{ baseline: method, value }];
      });
    return {
      ...cell,
      objective,
      size: cell.until === undefined ? undefined : plan.length,
      ...(problem?.costs && { cost: costOf(problem, plan) }),
      ...(problem && curve && { curve: summariseCurve(problem, order, curve) }),
      plan: `plans/${name}/${slugs[place]}-${goal}-seed${cell.seed}.csv`,
      note,
      doses,
      walk: walk && {
        objective: walk.objective,
        weights: walk.weights,
        histories: walk.histories,
        ...(walk.iterations !== undefined && { iterations: walk.iterations }),
      },
      phi: isSearch(cell.method) ? phi() : undefined,
      coverage: coverageOf?.(plan),
    };
  });
}
