import type { Model, Problem, WalkTuning } from "../problem/problem.ts";

/** The paper's 1,000 steps, and the speed of a model that has no screen. */
const DEFAULT_TUNING: WalkTuning = { iterations: 1000, lanes: 16, workPerTask: 1e6, share: () => 1 };
/** These are multiples of the shortest scan. A stride takes about a second, so a lost worker costs little. */
const LONGEST_SCAN = 8;
const LONGEST_STRIDE = 24;

export function tuningOf(model: Model): WalkTuning {
  return { ...DEFAULT_TUNING, ...model.walk };
}

/**
 * How many steps to put in a scan. It affects speed alone, never the result. An improvement wastes the
 * scans that were sent for later steps, so scans are short just after one and grow as failures pile up.
 */
export function scanLength(problem: Problem, failuresInARow: number): number {
  const least = leastSteps(problem);
  return inWholeBatches(problem, Math.min(LONGEST_SCAN * least, Math.max(least, failuresInARow / 16)));
}

/** A stride wastes nothing, so it is long. What is left of a trial is cut into strides of equal length. */
export function strideLength(problem: Problem, stepsLeft: number): number {
  const strides = Math.ceil(stepsLeft / inWholeBatches(problem, LONGEST_STRIDE * leastSteps(problem)));
  return inWholeBatches(problem, stepsLeft / strides);
}

function leastSteps({ model, graph }: Problem): number {
  return tuningOf(model).workPerTask / (graph.nodeCount + graph.edgeCount);
}

function inWholeBatches({ model }: Problem, steps: number): number {
  const { lanes } = tuningOf(model);
  return lanes * Math.ceil(steps / lanes);
}
