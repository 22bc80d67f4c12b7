// What users should know about an outbreak problem: its reproduction numbers, and what was assumed of a recording.

import { z } from "zod";
import { type Message, message, option, type Words, words } from "../../message.ts";
import { edgeWeightsOf } from "../../network/network.ts";
import { LARGE_OUTBREAK } from "../../problem/course.ts";
import { defineTask, rememberTask } from "../../problem/define-task.ts";
import { NO_PLAN } from "../../problem/plan.ts";
import type { Diagnosis, SharedProblem } from "../../problem/problem.ts";
import type { RunContext } from "../../run/run-context.ts";
import { courseTask } from "./course.ts";
import { outbreakSettings } from "./parameters.ts";
import { givenGrowth, recordedProcessOf, smoothingOf } from "./process/compile.ts";
import type { Smoothing } from "./process/fit-smoothing.ts";
import { reproductionNumber, withNobodyImmune } from "./process/reproduction-number.ts";

/** Enough for the three digits that are shown. */
const ROUGH_TOLERANCE = 1e-6;
const ESTIMATE_TOLERANCE = 1e-2;
const FAR_ABOVE_ONE = 1.5;
/** Outbreaks are said to stay small if fewer than this share of them are large. */
const RARELY = 0.01;

/** With `nearOne`, a number that is far above 1 is only estimated, which takes a few steps in place of hundreds. */
export const reproductionNumberTask = defineTask({
  name: "reproductionNumber",
  version: 1,
  input: z.strictObject({ nearOne: z.boolean(), nobodyImmune: z.boolean().optional() }),
  output: z.number(),
  run(problem, { nearOne, nobodyImmune }) {
    const process = nobodyImmune ? withNobodyImmune(recordedProcessOf(problem)) : recordedProcessOf(problem);
    const estimate = nearOne ? reproductionNumber(process, ESTIMATE_TOLERANCE) : 0;
    return estimate > FAR_ABOVE_ONE ? estimate : reproductionNumber(process, ROUGH_TOLERANCE);
  },
});

const smoothingTask = defineTask({
  name: "outbreakSmoothing",
  version: 1,
  input: z.strictObject({}),
  output: z.strictObject({ share: z.number(), randomShare: z.number() }).nullable(),
  run: (problem) => smoothingOf(problem) ?? null,
});

const percent = (share: number) => `${Math.round(100 * share)}%`;
const shown = (number: number) => Number(number.toPrecision(3));

export const outbreakDiagnosis: Diagnosis = {
  tasks: [reproductionNumberTask, smoothingTask],
  async of(context, problem) {
    const { dataset, immune, settings } = problem;
    const given = outbreakSettings(settings);
    const hasImmune = immune.includes(1);
    const sumsRecording = dataset.recording && edgeWeightsOf(dataset) && !(given.r0 ?? given.rEffective);
    const nearOne = !sumsRecording && !hasImmune;
    const rEffective = shown(
      givenGrowth(problem) ?? (await context.run(reproductionNumberTask, problem, { nearOne })),
    );
    const r0 = hasImmune
      ? shown(await context.run(reproductionNumberTask, problem, { nearOne, nobodyImmune: true }))
      : rEffective;

    const notices: Message[] = [];
    if (rEffective < 1)
      notices.push(
        await belowOne(context, problem, words`${hasImmune ? "The effective R" : "R0"} is ${{ rEffective }}`),
      );
    if (sumsRecording) {
      notices.push(
        message`[weights-are-totals] Weights are totals over the whole recording, and beta is the chance a day
          for each unit of them, which gives R0 ${{ r0 }}. For a chance for each recorded contact, divide it by
          the recording's days, or give ${option("r0")}.`,
      );
    }
    const isChosen = dataset.recording && given.smoothing === undefined && !settings.replay;
    const smoothing = isChosen && (await context.run(smoothingTask, problem, {}));
    if (smoothing) notices.push(describeSmoothing(smoothing));
    return { notices, ...(r0 !== rEffective && { reproduction: { r0, rEffective } }) };
  },
};

/** A number below 1 does not settle it, so the outbreaks themselves are asked. */
async function belowOne(context: RunContext, problem: SharedProblem, subject: Words): Promise<Message> {
  const { large, runs } = await rememberTask(context, courseTask, problem, { allocation: NO_PLAN, seed: 1 });
  if (large < RARELY * runs)
    return message`[r-below-one] ${subject}, which is below 1: outbreaks stay small even with no plan.`;
  return message`[outbreaks-despite-r] ${subject}, yet with no plan ${percent(large / runs)} of outbreaks reach
    ${percent(LARGE_OUTBREAK)} of the people. It describes long chains of infection, and so says little of a
    tree, a lone hub, a small network or many first cases.`;
}

function describeSmoothing({ share, randomShare }: Smoothing): Message {
  return message`[smoothing-chosen] The recording chose smoothing ${{ share }}: on other days,
    ${percent(1 - share)} of contacts are taken to be as recorded, ${percent(share * (1 - randomShare))} with
    contacts of contacts and ${percent(share * randomShare)} with anybody. ${option("smoothing", 0)} uses the
    recorded days alone.`;
}
