import type { z } from "zod";
import { type Checkpoint, raisedVersions, type Versions } from "../run/checkpoint.ts";
import type { RunContext } from "../run/run-context.ts";
import type { TaskKind } from "../run/task.ts";
import type { Problem, SharedProblem, TaskDefinition } from "./problem.ts";

/** Only infers the types of the input and the output. */
export function defineTask<Input, Output>(
  definition: TaskDefinition<Input, Output>,
): TaskDefinition<Input, Output> {
  return definition;
}

/** The versions that a value rests on, if these kinds of task compute it for this problem. */
export function versionsOf(
  problem: Problem,
  kinds: readonly (TaskKind & Pick<TaskDefinition, "versionsFor">)[],
): Versions {
  const ofKinds = kinds.map((kind) => ({ [kind.name]: kind.version, ...kind.versionsFor?.(problem) }));
  return { ...problem.versions, ...raisedVersions(Object.assign({}, ...ofKinds)) };
}

export function checkpointOf<Value>(
  problem: Problem,
  kinds: readonly TaskKind[],
  identity: unknown,
  schema: z.ZodType<Value>,
): Checkpoint<Value> {
  return { identity, schema, versions: versionsOf(problem, kinds) };
}

/** Runs a task, unless a checkpoint holds its output. */
export function rememberTask<Input, Output>(
  context: RunContext,
  kind: TaskKind<Input, Output>,
  problem: SharedProblem,
  input: Input,
): Promise<Output> {
  const checkpoint = checkpointOf(problem, [kind], [kind.name, problem.spec, input], kind.output);
  return context.remember(checkpoint, () => context.run(kind, problem, input));
}
