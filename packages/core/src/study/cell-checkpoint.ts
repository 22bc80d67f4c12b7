// What a cell's result is saved under: its inputs, and the versions of the code that it rests on.

import { BASELINE_TASKS } from "../baselines/tasks.ts";
import { curveTask } from "../problem/curve.ts";
import { versionsOf } from "../problem/define-task.ts";
import { effectsTask, evaluateTask } from "../problem/objective.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import { isSampled } from "../problem/problem.ts";
import type { Checkpoint, Versions } from "../run/checkpoint.ts";
import { raisedVersions } from "../run/checkpoint.ts";
import { stepsUnderRefinement } from "../walk/short-walk.ts";
import { WALK_TASKS } from "../walk/tasks.ts";
import type { Cell, CellResult } from "./cell.ts";
import { cellResultSchema, isSearch } from "./cell.ts";

export function cellCheckpoint(problem: SharedProblem, cell: Cell): Checkpoint<CellResult> {
  const { method, goal, iterations, trials, layers, seed, effort, order } = cell;
  const settings = { method, goal, iterations, trials, layers, seed, effort, ...(order && { order }) };
  return {
    identity: ["cell", problem.spec, settings],
    versions: cellVersions(problem, cell),
    schema: cellResultSchema,
  };
}

export function cellVersions(problem: Problem, cell: Omit<Cell, "seed">): Versions {
  const { method, goal, iterations, effort, order } = cell;
  const { search, objective } = problem.model;
  const refines = method === "refined";
  const sampled = isSampled(problem.model);
  const kinds = isSearch(method) ? WALK_TASKS : BASELINE_TASKS;
  const isStart = "budget" in goal && !order;
  return {
    ...(order && versionsOf(problem, [curveTask, effectsTask, ...(search.ordering?.tasks ?? [])])),
    ...versionsOf(problem, [evaluateTask, ...kinds, ...(((refines || sampled) && search.tasks) || [])]),
    ...raisedVersions({
      refine: refines ? search.version?.(problem, goal, effort) : 1,
      // Version 1 never shortened the walk.
      walk: refines && stepsUnderRefinement(problem, iterations, isStart) < iterations ? 2 : 1,
      // Version 1 took it that more doses always help.
      until: "until" in goal && !sampled && objective.harmOfPlan?.(problem) ? 2 : 1,
    }),
  };
}
