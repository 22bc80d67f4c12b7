import type { Plan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import type { Model } from "../problem/settings.ts";
import { largestComponent } from "./dismantling.ts";
import { expectedDeaths } from "./sird.ts";
import { stationaryInfection } from "./sis.ts";

const PEOPLE: Record<Model, (problem: Problem, plan: Plan) => number> = {
  dismantling: largestComponent,
  sis: (problem, plan) => stationaryInfection(problem, plan).reduce((sum, chance) => sum + chance, 0),
  sird: expectedDeaths,
};

/** The exact objective as a share of all nodes. Every reported value comes from here. */
export function objectiveOf(problem: Problem, plan: Plan): number {
  return PEOPLE[problem.model](problem, plan) / problem.graph.nodeCount;
}
