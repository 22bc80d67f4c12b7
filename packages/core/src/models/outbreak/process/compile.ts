// From a problem's settings and dataset to its process.

import type { Dataset, Recording } from "../../../network/network.ts";
import { edgeWeightsOf } from "../../../network/network.ts";
import { daysOf } from "../../../network/recording.ts";
import { weightOfRow } from "../../../network/recording-halves.ts";
import { perProblem } from "../../../problem/per-problem.ts";
import type { Problem } from "../../../problem/problem.ts";
import { BETA, MU, risksOf } from "../../epidemic.ts";
import { outbreakSettings } from "../parameters.ts";
import { firstCasesOf } from "./first-cases.ts";
import type { Smoothing } from "./fit-smoothing.ts";
import { fitSmoothing } from "./fit-smoothing.ts";
import { harmColumns } from "./harm.ts";
import { periodChances } from "./infectious-period.ts";
import type { DatedRows, OutbreakProcess } from "./process.ts";
import { withContacts } from "./process.ts";
import { reproductionNumber } from "./reproduction-number.ts";
import { smoothedNetwork } from "./smoothed-network.ts";
import { hazardOf, transmissibilities } from "./transmission.ts";

/** The process on the contacts as the file sums them, with no smoothing and no order. R0 and the rankings are of this one. */
export const recordedProcessOf = perProblem((problem): OutbreakProcess => {
  const { graph, dataset, immune, target, efficacy } = problem;
  const { hazard, infectiousDays = 1, infectiousSd, latentDays } = outbreakSettings(problem.settings);
  const [harm] = harmColumns(problem.settings);
  const risks = risksOf(problem);
  return {
    contacts: {
      graph,
      hazards: problem.valuesOf(BETA, 0).map((beta) => hazard ?? hazardOf(beta)),
      immune,
      weights: edgeWeightsOf(dataset),
    },
    disease: {
      firstCases: firstCasesOf(problem),
      mu: problem.valuesOf(MU, 1 / infectiousDays),
      harms: harm ? problem.valuesOf(harm, 1) : new Float64Array(graph.nodeCount).fill(1),
      periods: infectiousSd === undefined ? undefined : periodChances(infectiousDays, infectiousSd),
      latentDays,
    },
    vaccine: {
      target,
      leaks:
        target === "nodes" && efficacy.some((share) => share < 1)
          ? efficacy.map((share) => 1 - share)
          : undefined,
      risks: risks.some((risk) => risk > 0) ? risks : undefined,
    },
  };
});

export const transmissibilitiesOf = perProblem((problem) => transmissibilities(recordedProcessOf(problem)));

/** The process that plans are made for and scored on. Smoothing takes time, so only tasks ask for this. */
export const processOf = perProblem((problem): OutbreakProcess => {
  const recorded = recordedProcessOf(problem);
  if (problem.settings.replay) return withContacts(recorded, { rows: datedRows(problem.dataset) });
  const smoothing = smoothingOf(problem);
  if (smoothing === undefined) return recorded;
  const growth = givenGrowth(problem) ?? reproductionNumber(recorded);
  return withContacts(recorded, { smoothing: smoothedNetwork(recorded, smoothing, growth) });
});

/** The reproduction number among those who are not immune, if a setting says it. */
export function givenGrowth({ settings, immune }: Problem): number | undefined {
  const { r0, rEffective } = outbreakSettings(settings);
  return rEffective ?? (immune.includes(1) ? undefined : r0);
}

/** With no times to choose by, neither kind of new contact is preferred. */
const EVEN = 0.5;

/** Undefined where the recorded network is used as it is. */
export const smoothingOf = perProblem((problem): Smoothing | undefined => {
  const { smoothing: given } = outbreakSettings(problem.settings);
  const { dataset } = problem;
  const fitted =
    dataset.recording && given !== 0 ? fitSmoothing(recordedProcessOf(problem), dataset) : undefined;
  const share = given ?? fitted?.share ?? 0;
  return share > 0 ? { share, randomShare: fitted?.randomShare ?? EVEN } : undefined;
});

/** An edge's weight stands for one day. Here it is spread over all days, so that a hazard means the same. */
function datedRows(dataset: Dataset): DatedRows {
  const recording = dataset.recording as Recording;
  const recorded = daysOf(recording);
  const days = recorded[recorded.length - 1].day + 1;
  const weightOf = weightOfRow(dataset);
  return {
    days,
    edges: recording.edges,
    times: recording.times.map((time) => time - recorded[0].start),
    weights: recording.times.map((_, row) => days * weightOf(row)),
  };
}
