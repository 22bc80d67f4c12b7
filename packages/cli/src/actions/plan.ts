// `optimize` and `apply` on the command line: the folder's name, progress and the summary.

import { basename, join } from "node:path";
import { applyOptionsSchema, applyRequest } from "@gnna/api/plans/apply-request.ts";
import { type PlanRequest, searchRequest } from "@gnna/api/plans/request.ts";
import { optionsIn, searchOptionsSchema } from "@gnna/api/problem/options.ts";
import { noticeFields, noticesIn, spell } from "@gnna/core/spelling.ts";
import { sourceOf } from "../files/load-network.ts";
import { loadResult } from "../files/load-result.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { planRun } from "../run/plan-run.ts";
import { printJson, printNotices } from "../terminal/format.ts";
import { withStageProgress } from "../terminal/stage-progress.ts";
import { summaryOf } from "../terminal/summary.ts";

export async function optimizeAction(path: string, flags: PlanFlags): Promise<void> {
  const options = optionsIn(flags, searchOptionsSchema);
  await deliverPlan(await searchRequest(sourceOf(path, readOptionsOf(flags)), options), flags);
}

export async function applyAction(path: string, flags: PlanFlags & { weights: string }): Promise<void> {
  const saved = await loadResult(flags.weights);
  const options = optionsIn(flags, applyOptionsSchema);
  const source = sourceOf(path, readOptionsOf(flags));
  await deliverPlan(await applyRequest(source, saved, flags.weights, options), flags);
}

async function deliverPlan(request: PlanRequest, flags: PlanFlags): Promise<void> {
  const out = flags.out ?? (flags.json ? undefined : defaultFolder(request));
  printNotices(request.notices);
  const result = await withStageProgress(request.whole, (terminal) =>
    planRun(request, { ...flags, ...terminal, out }),
  );

  const printed = new Set(noticeFields(request.notices, "flags").notices);
  printNotices(noticesIn(result).filter((notice) => !printed.has(spell(notice, "flags"))));
  if (flags.json) return printJson(result);
  console.log(
    `${summaryOf(result)}\n\n${request.isRule ? "groups.csv, " : ""}plan.csv, result.json and report.html are in ${out}`,
  );
  const { advice } = request.problem.model.words;
  if (advice) console.log(spell(advice, "flags"));
}

/** Named after the run, so that the same command finds its checkpoints and another one cannot collide. */
function defaultFolder({ settings, run, origin: { path = "-" } }: PlanRequest): string {
  const name = path === "-" ? "stdin" : basename(path).replace(/(\.\w+)?(\.gz)?$/, "");
  return join("gnna-out", `${name}-${settings.model}-${run.slice(0, 8)}`);
}
