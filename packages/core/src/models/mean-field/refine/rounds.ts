// Good epidemic plans come in families that no local move connects, such as shielding the frail and
// stopping the spread. So the first round of annealings starts out in different ways, and the later ones reheat
// the best plan so far. The constants are empirical. docs/epidemics.md has the results that they give on
// e-mail, airline and contact networks.
import type { Problem } from "../../../problem/problem.ts";
import type { Recipe } from "./anneal.ts";

const FIRST_ROUND: readonly Recipe[] = [
  { heat: 0.4, outside: 1e-3, evenness: 0 },
  { heat: 0.15, outside: 1e-4, evenness: 1 },
  { heat: 0.06, outside: 3e-4, evenness: 0 },
  { heat: 0.3, outside: 5e-3, evenness: 0.4 },
  { heat: 0.6, outside: 3e-4, evenness: 0 },
  { heat: 0.12, outside: 3e-5, evenness: 0.15 },
];
const LATER_TEMPERATURES = [0.2, 0.13, 0.08, 0.04];

export interface SearchEffort {
  /** The length of each annealing. */
  readonly sweeps: number;
  /** The rounds of reheating that follow the first. */
  readonly laterRounds: number;
  readonly firstRound: readonly Recipe[];
}

/** Effort lengthens the annealings and adds to their number alike, which keeps each task short. */
export function searchEffortOf({ graph, target }: Problem, effort: number): SearchEffort {
  const size = graph.nodeCount + graph.edgeCount;
  // A sweep over edges makes several times the moves of one over nodes.
  const sweeps = Math.min(2000, 200 + 2 * size, 260_000 / Math.sqrt(size)) / (target === "edges" ? 2 : 1);
  const stretch = Math.sqrt(effort);
  const count = Math.max(2, Math.round(FIRST_ROUND.length * stretch));
  return {
    sweeps: Math.ceil(sweeps * stretch),
    laterRounds: Math.round(2 * stretch),
    firstRound: Array.from({ length: count }, (_, at) => FIRST_ROUND[at % FIRST_ROUND.length]),
  };
}

/** The annealings of a later round, which keep the outside hazard of an earlier annealing. */
export function laterRecipesOf({ outside }: Recipe): Recipe[] {
  return LATER_TEMPERATURES.map((temperature) => ({ heat: temperature, outside, evenness: 0 }));
}
