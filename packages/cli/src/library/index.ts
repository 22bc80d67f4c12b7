// The public library. Every name here is a promise: it keeps working in all later releases.

export type { Evaluation } from "@gnna/api/plans/score-plan.ts";
export type { LoadedNetwork as Network } from "@gnna/api/problem/source.ts";
export { InputError } from "@gnna/core/input-error.ts";
export type { Progress } from "@gnna/core/run/run-context.ts";
export type { PlanResult } from "@gnna/core/study/plan-result.ts";
export type { StudyResult } from "@gnna/core/study/study-result.ts";
export type { ReadOptions } from "@gnna/formats/read-options.ts";
export { loadNetwork } from "../files/load-network.ts";
export { type EvaluateOptions, evaluate } from "./evaluate.ts";
export { type OptimizeOptions, optimize } from "./optimize.ts";
export { report } from "./report.ts";
export { type SweepOptions, sweep } from "./sweep.ts";
