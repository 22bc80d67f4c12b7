import { type Evaluation, planScorer, scoreOptionsSchema } from "@gnna/api/plans/score-plan.ts";
import { costsToRead } from "@gnna/api/problem/costs-to-read.ts";
import { optionsIn, parseOptions } from "@gnna/api/problem/options.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import {
  capitalise,
  describeParameters,
  formatArea,
  formatCost,
  modelWords,
  wholeOf,
} from "@gnna/report/wording.ts";
import { openNetwork } from "../files/load-network.ts";
import { loadPlan } from "../files/load-plan.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { withRun } from "../run/with-run.ts";
import { printNotices } from "../terminal/format.ts";
import { withStageProgress } from "../terminal/stage-progress.ts";

type EvaluateFlags = PlanFlags & { readonly plan: string; readonly sisReplicas?: number };

export async function evaluateAction(path: string, flags: EvaluateFlags): Promise<void> {
  // The flag --replicas is the cluster's.
  const given = { ...flags, replicas: flags.sisReplicas };
  const options = parseOptions(scoreOptionsSchema, optionsIn(given, scoreOptionsSchema));
  const read = readOptionsOf(flags);
  const readNetwork = await openNetwork(path, read);
  const plain = await readNetwork();
  const chosen = await loadPlan(flags.plan, plain, read);
  // Only the plan says whether the costs are those of nodes or of edges.
  const cost = costsToRead(options, chosen.target);
  const network = cost ? await readNetwork(cost) : plain;
  const settings = { ...options, target: chosen.target };
  const score = await planScorer(
    { ...network, notices: [...network.notices, ...chosen.notices] },
    chosen,
    options,
    read.encoding,
  );
  const evaluation = await withRun(flags, undefined, (context) =>
    withStageProgress(context, wholeOf(settings, { nodes: network.graph.nodeCount }), score),
  );
  printNotices(evaluation.notices);
  console.log(flags.json ? JSON.stringify(evaluation) : describe(settings, evaluation));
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
  if (interval) lines.push(`95% interval of the simulation: ${interval.map(formatShare).join(" to ")}`);
  if (meanField !== undefined) lines.push(`${capitalise(approximation)}: ${amount(meanField)}`);
  if (earlyExtinction !== undefined)
    lines.push(`Outbreaks that died out early: ${formatShare(earlyExtinction)}`);
  return lines.join("\n");
}
