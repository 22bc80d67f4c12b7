// `optimize` and `apply` under Node, for the command and the library alike.

import { isOutdated, type PlanRequest } from "@gnna/api/plans/request.ts";
import { runPlan } from "@gnna/api/plans/run-plan.ts";
import type { UnfinishedPlan } from "@gnna/api/plans/unfinished-plan.ts";
import { message, option } from "@gnna/core/message.ts";
import type { Progress } from "@gnna/core/run/run-context.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { prepareFolder } from "../files/output-files.ts";
import { PlanFolder } from "../files/plan-folder.ts";
import { type RunSettings, withRun } from "./with-run.ts";

/** With `out`, that folder gets the checkpoints and then the files. */
export async function planRun(
  request: PlanRequest,
  settings: RunSettings<Progress> & { readonly out?: string; readonly force?: boolean },
): Promise<PlanResult> {
  const { out, force, onNotice } = settings;
  if (out === undefined) {
    if (force)
      onNotice?.(
        message`[option-not-used] ${option("force")} is not used: without ${option("out")}, no files are written.`,
      );
    return (await withRun(settings, undefined, (runtime) => runPlan(request, runtime))).result;
  }
  const folder = new PlanFolder(out);
  const earlier = force ? undefined : await folder.earlierResult(request);
  if (earlier) {
    onNotice?.(
      message`[result-reused] ${{ out }} already holds the result of this run, so nothing was computed.`,
    );
    if (isOutdated(earlier, request))
      onNotice?.(
        message`[result-outdated] It is from gnna ${{ gnnaVersion: earlier.gnnaVersion }}, which computed such
          plans differently. ${option("force")} computes it again.`,
      );
    return earlier;
  }

  await prepareFolder(out);
  const onStop = (plan?: UnfinishedPlan): void => {
    const notice = plan?.describe(folder.writeUnfinished(plan.csv));
    onNotice?.(
      notice
        ? message`[unfinished-plan] ${notice}`
        : message`[no-plan-yet] No plan had met the target yet, so none is written.`,
    );
  };
  const { result, files } = await withRun(settings, folder.checkpoints, (runtime) =>
    runPlan(request, runtime, { withFiles: true, onStop }),
  );
  await folder.write(request.run, await files());
  return result;
}
