// The objective that the walk sees: the mean harm of one fixed set of outbreaks. A plan that is fitted to them
// does better on them than on others, so this value is never reported.

import { lanesOf } from "../../ansatz/planner.ts";
import type { Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Screen } from "../../problem/screen.ts";
import { deathsFromDoses } from "../epidemic.ts";
import { keyOfSeries } from "./engines/engine.ts";
import { PLANS_AT_ONCE, samplerOf } from "./engines/sampler.ts";
import { processOf } from "./process/compile.ts";

const KEY = keyOfSeries("walk");
/** The outbreaks come in blocks, after each of which the screen judges its lanes. */
const BLOCKS = 32;
/** Nodes × outbreaks. A large network needs few: an outbreak there has many cases, or is cheap and matters little. */
const SAMPLED_NODES = 4e5;
const MOST_PER_BLOCK = 128;
/** A lane is dropped when it is behind by this many standard errors, after at least so many blocks. */
const CLEARLY_BEHIND = 2;
const LEAST_BLOCKS = 3;

function blockSizeOf({ graph }: Problem): number {
  return Math.min(MOST_PER_BLOCK, Math.ceil(SAMPLED_NODES / BLOCKS / graph.nodeCount));
}

/** What one block adds to the objective in each lane. */
function blockHarms(problem: Problem, block: number, lanes: number): Float64Array {
  const size = blockSizeOf(problem);
  const sums = samplerOf(problem).sumHarms(KEY, block * size, (block + 1) * size, lanes);
  return sums.map((sum) => sum / (size * BLOCKS));
}

function solve(problem: Problem, plan: Plan): { blocks: number[]; objective: number } {
  const lanes = samplerOf(problem).load([plan]);
  const fromDoses = deathsFromDoses(problem, plan) / problem.graph.nodeCount / BLOCKS;
  const blocks = Array.from(
    { length: BLOCKS },
    (_, block) => blockHarms(problem, block, lanes)[0] + fromDoses,
  );
  return { blocks, objective: blocks.reduce((sum, harm) => sum + harm, 0) };
}

export function sampledObjective(problem: Problem, plan: Plan): number {
  return solve(problem, plan).objective;
}

/**
 * Races each candidate against the incumbent over the blocks (Maron and Moore 1994). It is a statistical test,
 * not a bound: a candidate that is clearly behind early on is dropped, though it might have caught up.
 */
export function racingScreen(problem: Problem): Screen {
  const sampler = samplerOf(problem);
  const { risks } = processOf(problem).vaccine;

  function survivors(incumbent: number[], masks: Int32Array, candidates: number): number[] {
    sampler.masks.set(masks);
    const [fromDoses, excess, squares] = [0, 1, 2].map(() => new Float64Array(PLANS_AT_ONCE));
    for (let node = 0; risks && node < risks.length; node++) {
      for (const lane of lanesOf(masks[node])) fromDoses[lane] += risks[node] / risks.length / BLOCKS;
    }

    let lanes = candidates;
    for (let done = 1; done <= BLOCKS && lanes !== 0; done++) {
      const harms = blockHarms(problem, done - 1, lanes);
      for (const lane of lanesOf(lanes)) {
        const difference = harms[lane] + fromDoses[lane] - incumbent[done - 1];
        excess[lane] += difference;
        squares[lane] += difference * difference;
        const variance = (done * squares[lane] - excess[lane] * excess[lane]) / (done - 1);
        const isClear =
          done >= LEAST_BLOCKS && excess[lane] > CLEARLY_BEHIND * Math.sqrt(Math.max(0, variance));
        if (isClear || (done === BLOCKS && excess[lane] >= 0)) lanes &= ~(1 << lane);
      }
    }
    return lanesOf(lanes);
  }

  return {
    laneCount: PLANS_AT_ONCE,
    solve(plan) {
      const { blocks, objective } = solve(problem, plan);
      return { objective, survivors: (masks, lanes) => survivors(blocks, masks, lanes) };
    },
  };
}
