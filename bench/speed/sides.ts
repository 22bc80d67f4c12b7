// Each kind of work as gnna and its peer do it. gnna's time is always that of the whole command, with
// start-up, loading, and for the walks plan.csv and the report.

import { join } from "node:path";
import { MOST_SAMPLES } from "@gnna/core/problem/simulation.ts";
import type { Figures } from "../shared/figures.ts";
import { findNetwork, findNodeTable, unpacked } from "../shared/networks.ts";
import { outbreakProblem } from "../shared/problems.ts";
import {
  argumentsOf,
  compile,
  type Flags,
  gnna,
  newFile,
  optimize,
  ROOT,
  timeProcess,
} from "../shared/run.ts";
import { simulateOutbreaks } from "../shared/score.ts";
import { median } from "../shared/summary.ts";
import { formatWhole } from "../shared/table.ts";

export interface Sample {
  /** For the whole piece of work, or for one of its units. */
  readonly seconds: number;
  /** What was computed, to show that both sides did the same. */
  readonly outcome: number | string;
}

export type Sides = Record<"ours" | "peer", (seed: number) => Sample>;

/** Runs the sides in turn, with the seeds 1, 2, …, and gives each one's median time. */
export function inTurn(sides: Sides["ours"][], repeats: number): Sample[] {
  const rounds = Array.from({ length: repeats }, (_, repeat) => sides.map((side) => side(repeat + 1)));
  return rounds[0].map(({ outcome }, at) => ({
    seconds: median(rounds.map((round) => round[at].seconds)),
    outcome: typeof outcome === "number" ? outcome.toPrecision(4) : outcome,
  }));
}

export interface Settings {
  readonly degreePlan?: boolean;
}

export interface Case {
  readonly network: string;
  readonly model: string;
  readonly beta?: number;
}

const MU = 0.5;
/** How long each side samples outbreaks. */
const SAMPLING_SECONDS = 5;

function problemOf({ network, model, beta }: Case) {
  const nodes = model === "sird" ? findNodeTable(network) : undefined;
  return { file: findNetwork(network), inputs: { beta, mu: beta && MU, nodes } };
}

export const emptyPlan = (): string => newFile("none.csv", "node\n");

/** With `peerSteps`, the sides are compared per step, and the peer's loading is left out. */
export function walks(problem: Case, budget: number, steps: number, peerSteps?: number): Sides {
  const { file, inputs } = problemOf(problem);
  const { model } = problem;
  return {
    ours(seed) {
      const walk = { method: "gnna", trials: 1, iterations: steps, seed, threads: 1 };
      const { seconds, result } = optimize(file, { model, ...inputs, budget, ...walk });
      return { seconds: peerSteps ? seconds / steps : seconds, outcome: result.objective };
    },
    peer(seed) {
      const rest = [inputs.beta, inputs.mu, inputs.nodes].filter((value) => value !== undefined);
      const args = [unpacked(file), model, budget, peerSteps ?? steps, seed, ...rest];
      const { seconds, stdout } = timeProcess(compile("peers/yardstick.cpp"), args);
      const printed = JSON.parse(stdout);
      // It also scores its starting plan.
      return { seconds: peerSteps ? printed.seconds / (peerSteps + 1) : seconds, outcome: printed.objective };
    },
  };
}

/** A Python peer reports its own time, without start-up and loading. */
function python(script: string, file: string, flags: Flags = {}) {
  const args = ["-B", join(ROOT, "bench/peers", script), file, ...argumentsOf(flags)];
  return JSON.parse(timeProcess(process.env.GNNA_PYTHON ?? "/usr/bin/python3", args).stdout);
}

/** With `runs`, the sides are compared per run. */
export function simulations(problem: Case, runs?: { ours: number; peer: number }): Sides {
  const { file, inputs } = problemOf(problem);
  const { model } = problem;
  return {
    ours(seed) {
      const sampling = { simulate: true, runs: runs?.ours, seed, threads: 1 } as const;
      const { seconds, result } = gnna("evaluate", file, {
        model,
        ...inputs,
        plan: emptyPlan(),
        ...sampling,
      });
      return { seconds: seconds / (runs?.ours ?? 1), outcome: result.objective };
    },
    peer() {
      const { seconds, objective } = python(`${model}.py`, file, { ...inputs, runs: runs?.peer });
      return { seconds: seconds / (runs?.peer ?? 1), outcome: objective };
    },
  };
}

export function betweenness(network: string): Sides {
  const file = findNetwork(network);
  return {
    ours() {
      const flags = { model: "dismantling", budget: 1, method: "betweenness", threads: 1 };
      const { seconds, result } = gnna("optimize", file, flags);
      return { seconds, outcome: `top node ${result.plan[0]}` };
    },
    peer() {
      const { seconds, topNode } = python("betweenness.py", file);
      return { seconds, outcome: `top node ${topNode}` };
    },
  };
}

/** A side that is timed per run. It raises its number of runs until they take about `SAMPLING_SECONDS`. */
export function perRun(simulate: (runs: number, seed: number) => { seconds: number; mean: number }) {
  let runs = 1000;
  return (seed: number): Sample => {
    for (;;) {
      const { seconds, mean } = simulate(runs, seed);
      if (seconds > 0.8 * SAMPLING_SECONDS || runs === MOST_SAMPLES) {
        return { seconds: seconds / runs, outcome: `${mean.toPrecision(4)} in ${formatWhole(runs)} runs` };
      }
      runs = Math.min(MOST_SAMPLES, Number(((runs * SAMPLING_SECONDS) / seconds).toPrecision(2)));
    }
  };
}

/** Counts the cases of a problem of outbreaks.csv. Both sides are whole commands. */
export function outbreaks(row: Figures, { degreePlan }: Settings): Sides {
  const { flags, outbreak } = outbreakProblem({ ...row, harm: "cases" });
  const byDegree = { model: "dismantling", nodes: flags.nodes, method: "degree", budget: "10%" };
  const plan = degreePlan ? optimize(outbreak.edges, byDegree).plan : emptyPlan();
  return {
    ours: perRun((runs, seed) => {
      const { seconds, result } = gnna("evaluate", outbreak.edges, {
        ...flags,
        plan,
        runs,
        seed,
        threads: 1,
      });
      return { seconds, mean: result.objective * Number(outbreak.nodes) };
    }),
    peer: perRun((runs) => simulateOutbreaks(outbreak, plan, runs)),
  };
}
