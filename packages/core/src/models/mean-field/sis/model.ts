// The paper's SIS model: the share of nodes that are infected in the steady state, by the mean field.

import { z } from "zod";
import { message } from "../../../message.ts";
import { EFFICACY, ELIGIBLE, IMMUNE } from "../../../problem/columns.ts";
import type { Model } from "../../../problem/problem.ts";
import { BETA, MU, RATE_PARAMETERS } from "../../epidemic.ts";
import { epidemicEffects } from "../refine/effects.ts";
import { refineEpidemic } from "../refine/refine.ts";
import { searchTask } from "../refine/search.ts";
import { stationaryInfection } from "./objective.ts";
import { sisScreen } from "./screen.ts";
import { sisSimulation } from "./simulation.ts";

export const NO_EPIDEMIC = message`[no-epidemic] There is no epidemic to prevent: these rates are below the
  network's epidemic threshold, so outbreaks die out even with no plan. \`gnna inspect\` shows the threshold.`;

export const sis = {
  name: "sis" as const,

  words: {
    name: "SIS",
    summary: "share infected",
    objective: "Infected",
    counted: "people infected at any one time",
    action: "vaccinate",
    approximation: "mean field",
    // The fixed point is solved to this.
    resolution: 1e-6,
    simulationNote: "The simulation's small outside infection keeps it above 0.",
  },
  inputs: {
    parameters: z.strictObject(RATE_PARAMETERS),
    columns: () => [BETA, MU, ELIGIBLE, IMMUNE, EFFICACY],
  },
  objective: {
    of: (problem, plan) =>
      stationaryInfection(problem, plan).reduce((sum, chance) => sum + chance, 0) / problem.graph.nodeCount,
    effects: epidemicEffects,
    infectionChances: stationaryInfection,
  },
  search: { refine: refineEpidemic, tasks: [searchTask] },
  walk: { workPerTask: 1e7, screen: sisScreen },
  simulation: sisSimulation,
  diagnosis: {
    of: async (_context, _problem, unprotected) => ({ notices: unprotected === 0 ? [NO_EPIDEMIC] : [] }),
  },
} satisfies Model;
