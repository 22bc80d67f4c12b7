// The SIRD mean field: each node's chances of being susceptible and infected, stepped until the outbreak ends.
import type { Plan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import { exposureOf, remainderOf } from "./remainder.ts";

/** The chance that an unvaccinated node starts infected. */
export const SEED_CHANCE = 1e-3;
/** The outbreak is over when fewer people than this are expected to be infected. */
export const OUTBREAK_END = 1e-4;

/** The expected number of deaths, from infection and from the doses. */
export function expectedDeaths(problem: Problem, plan: Plan): number {
  const { beta, mu, ifr, risk, target } = problem;
  const remainder = remainderOf(problem, plan);
  const { nodeCount, susceptibility } = remainder;
  const infected = susceptibility.map((factor) => factor * SEED_CHANCE);
  const susceptible = infected.map((chance) => 1 - chance);
  const pressure = new Float64Array(nodeCount);
  let deaths = target === "nodes" ? plan.reduce((sum, node) => sum + risk[node], 0) : 0;
  for (;;) {
    let active = 0;
    for (let node = 0; node < nodeCount; node++) {
      active += infected[node];
      pressure[node] = beta[node] * infected[node];
    }
    if (active < OUTBREAK_END) return deaths;
    for (let node = 0; node < nodeCount; node++) {
      const fresh = susceptible[node] * susceptibility[node] * exposureOf(remainder, pressure, node);
      const ending = mu[node] * infected[node];
      deaths += ifr[node] * ending;
      susceptible[node] -= fresh;
      infected[node] += fresh - ending;
    }
  }
}
