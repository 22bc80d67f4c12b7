// Scores plans with the programs of bench/scorers, which share no code with gnna.
import { join } from "node:path";
import { argumentsOf, compile, type Flags, ROOT, timeProcess } from "./run.ts";

function runScorer(script: string, files: string[], flags: Flags) {
  const args = [join(ROOT, "bench/scorers", script), ...files, ...argumentsOf(flags)];
  return JSON.parse(timeProcess(process.execPath, args).stdout);
}

/** For dismantling, SIS and SIRD. With a `budget`, a plan of another size is refused. */
export function scorePlan(
  network: string,
  plan: string,
  { budget, ...model }: Flags,
): Record<"objective" | "removed" | "largest", number> {
  const score = runScorer("score.mjs", [network, plan], model);
  if (budget !== undefined && score.removed !== Number(budget)) {
    throw new Error(`The plan for ${network} has ${score.removed} nodes, not ${budget}.`);
  }
  return score;
}

/** Connected pairs, costs and areas. The head of score-order.mjs names the fields. */
export function scoreOrder(
  network: string,
  plan: string,
  nodes: string,
  cost: string,
): Record<string, number> {
  return runScorer("score-order.mjs", [network, plan, nodes], { cost });
}

export function checkClaim(network: string, claimed: number, scored: number): void {
  if (claimed !== scored)
    throw new Error(`${network}: gnna reports ${claimed}, but the plan scores ${scored}.`);
}

/** The arguments of outbreak.cpp, whose head explains them. */
export interface Outbreak {
  readonly edges: string;
  readonly nodes: string;
  readonly beta: string;
  readonly mu: string;
  readonly first: string;
  readonly harm?: string;
}

export function simulateOutbreaks(
  { edges, nodes, beta, mu, first, harm }: Outbreak,
  plan: string,
  runs: number,
) {
  const args = [edges, nodes, plan, beta, mu, first, runs, ...(harm ? [harm] : [])];
  const { seconds, stdout } = timeProcess(compile("scorers/outbreak.cpp"), args);
  const [mean, error] = stdout.split(" ").map(Number);
  return { seconds, mean, error };
}

const PILOT_RUNS = 5000;
/** The standard error that a score is run to, as a share of its mean. */
const PRECISION = 0.005;
/** The stored figures are good to about 1%, so a smaller difference than this tells nothing. */
export const OUTBREAK_TIE = 0.02;

/** The mean harm that a plan leaves, in people. */
export function scoreOutbreaks(outbreak: Outbreak, plan: string): number {
  const { mean, error } = simulateOutbreaks(outbreak, plan, PILOT_RUNS);
  const runs = Math.ceil(PILOT_RUNS * (error / mean / PRECISION) ** 2);
  return runs > PILOT_RUNS ? simulateOutbreaks(outbreak, plan, runs).mean : mean;
}
