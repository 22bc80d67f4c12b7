// The parameters and node columns that all epidemic models share.
import { option, words } from "../message.ts";
import { pow } from "../numeric/portable-math.ts";
import { numberSchema, POSITIVE_PROBABILITY, PROBABILITY } from "../problem/bounds.ts";
import type { NodeColumn } from "../problem/columns.ts";
import { parameter } from "../problem/parameters.ts";
import { perProblem } from "../problem/per-problem.ts";
import type { Plan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";

const neededRate = (name: string) =>
  words`${{ name }}: set one value (${option(name)}), or give a node table (${option("nodes")}) with a ${{ name }} column`;

export const BETA: NodeColumn = { name: "beta", bounds: PROBABILITY, needed: neededRate("beta") };
export const MU: NodeColumn = { name: "mu", bounds: POSITIVE_PROBABILITY, needed: neededRate("mu") };
export const RISK: NodeColumn = { name: "risk", bounds: PROBABILITY, isAboutDoses: true };
export const IFR: NodeColumn = {
  name: "ifr",
  bounds: PROBABILITY,
  needed: words`a node table (${option("nodes")}) with an ifr or an age column`,
  derivedFrom: {
    column: { name: "age", bounds: { expected: "an age from 0 to 130 years", least: 0, most: 130 } },
    convert: fatalityAtAge,
  },
};

export const RATE_PARAMETERS = {
  beta: parameter(numberSchema(BETA.bounds), {
    description: "chance per step of infecting a neighbour, 0 to 1 (default: the beta column)",
    valueName: "chance",
    symbol: "β",
    whenUnset: "per node",
  }),
  mu: parameter(numberSchema(MU.bounds), {
    description: "chance per step that an infection ends, up to 1 (default: the mu column)",
    valueName: "chance",
    symbol: "μ",
    whenUnset: "per node",
  }),
};

/** The infection fatality ratio of COVID-19, from the meta-analysis of Levin et al. (2020). */
export function fatalityAtAge(age: number): number {
  return Math.min(1, pow(10, -3.27 + 0.0524 * age) / 100);
}

/** The chance that each node dies of a dose. It is 0 unless the model reads the risk column. */
export const risksOf = perProblem((problem) => problem.valuesOf(RISK, 0));

/** The expected number of deaths from a plan's doses. */
export function deathsFromDoses(problem: Problem, plan: Plan): number {
  const risk = risksOf(problem);
  return problem.target === "nodes" ? plan.reduce((sum, node) => sum + risk[node], 0) : 0;
}

/** A model's `harmOfPlan`, where doses carry a risk. */
export function harmOfDoses(problem: Problem): ((plan: Plan) => number) | undefined {
  if (!risksOf(problem).some((risk) => risk > 0)) return undefined;
  return (plan) => deathsFromDoses(problem, plan) / problem.graph.nodeCount;
}
