// Every kind of task, by name: what a worker can run.

import { BASELINE_TASKS } from "../baselines/tasks.ts";
import { MODELS } from "../models/registry.ts";
import { curveTask } from "../problem/curve.ts";
import { effectsTask, evaluateTask, infectionChancesTask } from "../problem/objective.ts";
import { checkPlan } from "../problem/plan.ts";
import type { Model, Problem, TaskDefinition } from "../problem/problem.ts";
import type { Task } from "../run/task.ts";
import { applyTask, WALK_TASKS } from "../walk/tasks.ts";
import { splitTask } from "./split-recording.ts";

const kinds: TaskDefinition[] = [
  evaluateTask,
  effectsTask,
  curveTask,
  infectionChancesTask,
  splitTask,
  applyTask,
  ...WALK_TASKS,
  ...BASELINE_TASKS,
  ...MODELS.flatMap(({ search, simulation, diagnosis }: Model) =>
    [search.tasks, search.ordering?.tasks, simulation?.task, simulation?.course, diagnosis?.tasks].flatMap(
      (kind) => kind ?? [],
    ),
  ),
];

export const TASKS: Readonly<Record<string, TaskDefinition>> = Object.fromEntries(
  kinds.map((kind) => [kind.name, kind]),
);

export function runTask(problem: Problem, { kind, input }: Task): unknown {
  const { plan } = input as { plan?: unknown };
  if (plan instanceof Int32Array) checkPlan(problem, plan);
  return TASKS[kind].run(problem, input);
}
