// The paper's SIRD model: the share of nodes that are dead when an outbreak ends, by the mean field.

import { z } from "zod";
import { optionValues, words } from "../../../message.ts";
import { EFFICACY, ELIGIBLE, IMMUNE } from "../../../problem/columns.ts";
import { evaluateTask } from "../../../problem/objective.ts";
import { EMPTY_PLAN } from "../../../problem/plan.ts";
import type { Model } from "../../../problem/problem.ts";
import { BETA, harmOfDoses, IFR, MU, RATE_PARAMETERS, RISK } from "../../epidemic.ts";
import { epidemicEffects } from "../refine/effects.ts";
import { refineEpidemic } from "../refine/refine.ts";
import { searchTask } from "../refine/search.ts";
import { NO_EPIDEMIC, sis } from "../sis/model.ts";
import { expectedDeaths } from "./objective.ts";
import { sirdScreen } from "./screen.ts";
import { sirdSimulation } from "./simulation.ts";

export const sird = {
  name: "sird" as const,

  words: {
    name: "SIRD",
    summary: "share dead",
    objective: "Deaths",
    counted: "expected deaths",
    action: "vaccinate",
    approximation: "mean field",
    resolution: 1e-10,
    spansMagnitudes: true,
    advice: words`To plan against the random epidemic itself, use
      ${optionValues({ model: "outbreak", harm: "deaths", firstCases: "0.1%" })}.`,
  },
  inputs: {
    parameters: z.strictObject(RATE_PARAMETERS),
    columns: () => [BETA, MU, IFR, ELIGIBLE, IMMUNE, EFFICACY, RISK],
  },
  objective: {
    of: (problem, plan) => expectedDeaths(problem, plan) / problem.graph.nodeCount,
    harmOfPlan: harmOfDoses,
    effects: epidemicEffects,
  },
  search: { refine: refineEpidemic, tasks: [searchTask] },
  walk: { workPerTask: 4e6, screen: sirdScreen },
  simulation: sirdSimulation,
  diagnosis: {
    async of(context, { spec }) {
      // First cases always cause some deaths, but both models have the same threshold, and SIS is 0 below it.
      const asSis = { spec: { ...spec, model: sis.name } };
      const endemic = await context.run(evaluateTask, asSis, { plan: EMPTY_PLAN });
      return { notices: endemic === 0 ? [NO_EPIDEMIC] : [] };
    },
  },
} satisfies Model;
