// The random epidemic itself, day by day, on a network whose contacts may have weights. Nothing approximates it:
// plans are searched for, and scored, on sampled outbreaks.

import { EFFICACY, ELIGIBLE, IMMUNE } from "../../problem/columns.ts";
import type { Model, Problem } from "../../problem/problem.ts";
import { option, refusal, words } from "../../wording.ts";
import { BETA, harmOfDoses, MU } from "../epidemic.ts";
import { infectionChances } from "./course.ts";
import { outbreakDiagnosis } from "./diagnosis.ts";
import { sampledEffects } from "./engines/effects.ts";
import { PLANS_AT_ONCE } from "./engines/sampler.ts";
import { racingScreen, sampledObjective } from "./objective.ts";
import { outbreakParameters, outbreakSettings } from "./parameters.ts";
import { recordedProcessOf } from "./process/compile.ts";
import { harmColumns, harmWords } from "./process/harm.ts";
import { withNobodyImmune } from "./process/reproduction-number.ts";
import { rateFor } from "./process/solve-rate.ts";
import { outbreakRankings } from "./rankings.ts";
import { bestGroupRule } from "./refine/group-search.ts";
import { REFINEMENT_TASKS, refineOutbreak, smallestOutbreakPlan } from "./refine/refine.ts";
import { batchesTask, outbreakSimulation, validate } from "./simulation.ts";

const NEEDED_BETA = {
  ...BETA,
  needed: words`${option("r0")}, or ${option("beta")}, or a node table (${option("nodes")}) with a beta column`,
};
const NEEDED_MU = {
  ...MU,
  needed: words`${option("infectiousDays")}, or ${option("mu")}, or a node table (${option("nodes")}) with a mu column`,
};

export const outbreak = {
  name: "outbreak" as const,

  words: {
    name: "Outbreak",
    summary: "expected cases or deaths in a random epidemic",
    objective: "Cases",
    counted: "expected cases",
    action: "vaccinate",
    resolution: 1e-12,
    spansMagnitudes: true,
    forSettings: harmWords,
  },
  inputs: {
    parameters: outbreakParameters,
    alternatives: [
      ["r0", "rEffective", "beta", "hazard"],
      ["infectiousDays", "mu"],
      ["infectiousSd", "mu"],
    ],
    columns(settings) {
      const { r0, rEffective, hazard, infectiousDays } = outbreakSettings(settings);
      return [
        ...((r0 ?? rEffective ?? hazard) === undefined ? [NEEDED_BETA] : []),
        ...(infectiousDays === undefined ? [NEEDED_MU] : []),
        ...harmColumns(settings),
        ELIGIBLE,
        IMMUNE,
        EFFICACY,
      ];
    },
    takesContacts: true,
    takesCosts: true,
    barredNodes(settings) {
      const { firstCases } = outbreakSettings(settings);
      return typeof firstCases === "object" ? firstCases.nodes : [];
    },
    resolve,
  },
  objective: {
    of: sampledObjective,
    validate,
    harmOfPlan: harmOfDoses,
    effects: sampledEffects,
    infectionChances,
    version({ settings, immune }) {
      const { r0, hazard } = outbreakSettings(settings);
      // Version 1 solved for R0 without the immune, and always for a beta.
      return r0 !== undefined && (hazard !== undefined || immune.includes(1)) ? 2 : 1;
    },
  },
  search: {
    refine: refineOutbreak,
    smallestPlan: smallestOutbreakPlan,
    groupRule: bestGroupRule,
    tasks: [...REFINEMENT_TASKS, batchesTask],
  },
  walk: {
    // Each scan floods all the walk's outbreaks, however small the network, so one batch is a task.
    lanes: PLANS_AT_ONCE,
    workPerTask: 1e4,
    // Its plan is only one of the refinement's four starts.
    share: () => 0.25,
    screen: racingScreen,
  },
  rankings: outbreakRankings,
  simulation: outbreakSimulation,
  diagnosis: outbreakDiagnosis,
} satisfies Model;

function resolve(problem: Problem): Record<string, number> | undefined {
  const { r0, rEffective, infectiousDays, infectiousSd, group, smoothing } = outbreakSettings(
    problem.settings,
  );
  const process = recordedProcessOf(problem);
  if (problem.settings.replay && (smoothing || group))
    throw refusal`[conflicting-options] ${option("replay")} follows the recorded contacts under the plan as it
      is, so it takes no ${option("smoothing")} or ${option("group")}.`;
  if (group && (problem.target === "edges" || problem.costs))
    throw refusal`[conflicting-options] ${option("group")} shares out doses by number, so it takes neither
      ${option("target", "edges")} nor ${option("cost")}.`;
  if (infectiousSd !== undefined && infectiousDays === undefined)
    throw refusal`[option-needs-another] ${option("infectiousSd")} is the spread of ${option("infectiousDays")},
      so it needs that too.`;
  if (r0 !== undefined) return rateFor(withNobodyImmune(process), r0, "R0");
  return rEffective === undefined ? undefined : rateFor(process, rEffective, "R");
}
