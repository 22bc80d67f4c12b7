import { edgeWeightsOf } from "../../network/network.ts";
import type { SharedProblem } from "../../problem/problem.ts";
import type { RunContext } from "../../run/run-context.ts";
import { outbreakSettings } from "./parameters.ts";
import { reproductionNumberTask } from "./reproduction-number.ts";
import { smoothingTask } from "./smoothed-network.ts";

const percent = (share: number) => `${Math.round(100 * share)}%`;

export async function outbreakNotices(context: RunContext, problem: SharedProblem): Promise<string[]> {
  const { r0: wanted, smoothing: given } = outbreakSettings(problem.settings);
  const { recording } = problem.dataset;
  const sumsRecording = recording !== undefined && edgeWeightsOf(problem.dataset) !== undefined;
  const r0 = wanted ?? (await context.run(reproductionNumberTask, problem, { nearOne: !sumsRecording }));
  const shown = Number(r0.toPrecision(3));
  const notices = r0 < 1 ? [`R0 is ${shown}, which is below 1: outbreaks stay small even with no plan.`] : [];
  if (recording === undefined) return notices;

  if (wanted === undefined && sumsRecording) {
    notices.push(
      `Weights are totals over the whole recording, and beta is the chance a day for each unit of them, which gives R0 ${shown}. ` +
        "For a chance for each recorded contact, divide it by the recording's days, or give --r0.",
    );
  }
  const smoothing = await context.run(smoothingTask, problem, {});
  if (smoothing && given === undefined) {
    const { share, randomShare } = smoothing;
    notices.push(
      `The recording chose smoothing ${share}: on other days, ${percent(1 - share)} of contacts are taken to be as recorded, ` +
        `${percent(share * (1 - randomShare))} with contacts of contacts and ${percent(share * randomShare)} with anybody. ` +
        "--smoothing 0 uses the recorded days alone.",
    );
  }
  return notices;
}
