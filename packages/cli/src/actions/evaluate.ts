import { type Evaluation, scoreOptionsSchema, scoreRequest } from "@gnna/api/plans/score-plan.ts";
import { optionsIn } from "@gnna/api/problem/options.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { noticesIn } from "@gnna/core/spelling.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import {
  capitalise,
  describeParameters,
  formatArea,
  formatCost,
  modelWords,
  reproductionFinding,
  wholeOf,
} from "@gnna/report/wording.ts";
import { sourceOf } from "../files/load-network.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { withRun } from "../run/with-run.ts";
import { printNotices, printOutput } from "../terminal/format.ts";
import { withStageProgress } from "../terminal/stage-progress.ts";

type EvaluateFlags = PlanFlags & { readonly plan: string; readonly sisReplicas?: number };

export async function evaluateAction(path: string, flags: EvaluateFlags): Promise<void> {
  // The flag --replicas is the cluster's.
  const given = { ...flags, replicas: flags.sisReplicas };
  const options = optionsIn(given, scoreOptionsSchema);
  const source = sourceOf(path, readOptionsOf(flags));
  const { settings, whole, score } = await scoreRequest(source, { path: flags.plan }, options);
  const evaluation = await withStageProgress(whole, (terminal) =>
    withRun({ ...flags, ...terminal }, undefined, score),
  );
  printNotices(noticesIn(evaluation));
  printOutput(flags, evaluation, describe(settings, evaluation));
}

function describe(settings: ProblemSettings, evaluation: Evaluation): string {
  const whole = wholeOf(settings, evaluation);
  const { objective, size, target, cost, area, interval, meanField, earlyExtinction } = evaluation;
  const { objective: heading, approximation = "objective" } = modelWords(settings);
  const people = (share: number) => formatCount(share * whole);
  const amount = (share: number) => `${people(share)} of ${formatCount(whole)} (${formatShare(share)})`;
  const price = cost === undefined ? "" : ` at a cost of ${formatCost(cost)}`;
  const lines = [`Plan: ${formatCount(size)} ${target}${price}`, `${heading}: ${amount(objective)}`];
  if (area !== undefined) lines.push(`Area under the curve: ${formatArea(area)}`);
  if (evaluation.settings)
    lines.push(`With ${describeParameters({ ...settings, ...evaluation.settings }).join(", ")}`);
  lines.push(...reproductionFinding(evaluation));
  if (interval) lines.push(`95% interval of the simulation: ${interval.map(formatShare).join(" to ")}`);
  if (meanField !== undefined) lines.push(`${capitalise(approximation)}: ${amount(meanField)}`);
  if (earlyExtinction !== undefined)
    lines.push(`Outbreaks that died out early: ${formatShare(earlyExtinction)}`);
  return lines.join("\n");
}
