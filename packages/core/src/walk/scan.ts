// A scan tries a range of a trial's steps from fixed weights and returns the first that improves on them.
// Candidates are planned and screened in batches, and only survivors meet the exact model.
import { LRUCache } from "lru-cache";
import { planInLane, plannerFor, planOfWeights } from "../ansatz/planner.ts";
import type { Weights } from "../ansatz/weights.ts";
import { perProblem } from "../problem/per-problem.ts";
import { flagsOfPlan, type Plan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import type { Batch, Incumbent } from "../problem/screen.ts";
import { hashValue } from "../run/content-hash.ts";
import { propose, type TrialIdentity } from "./proposal.ts";
import { passAllScreen } from "./screening.ts";

export interface Scan extends TrialIdentity {
  readonly budget: number;
  readonly weights: Weights;
  /** The objective of those weights, if it is known. That spares a thread from solving them again. */
  readonly objective?: number;
  readonly from: number;
  /** The first step that is not tried. */
  readonly to: number;
}

export interface Improvement {
  readonly step: number;
  readonly weights: number[];
  readonly objective: number;
}

interface CachedIncumbent {
  readonly incumbent: Incumbent;
  /** A byte for each item: 1 where the incumbent's plan holds it. */
  readonly flags: Uint8Array;
}

/** Room for the cache of incumbents. Many trials take turns on a thread, and each miss costs a solve. */
const INCUMBENT_BYTES = 64e6;
const MASK_BITS = 32;

const workspaceFor = perProblem((problem) => {
  const bytesEach = 10_000 + 4 * problem.graph.nodeCount + problem.allowed.length;
  const max = Math.min(256, Math.max(12, Math.floor(INCUMBENT_BYTES / bytesEach)));
  const screen = (problem.model.walk?.screen ?? passAllScreen)(problem);
  const upperMasks = new Int32Array(screen.laneCount > MASK_BITS ? problem.allowed.length : 0);
  return { screen, upperMasks, incumbents: new LRUCache<string, CachedIncumbent>({ max }) };
});

export function scan(problem: Problem, task: Scan): Improvement | null {
  const { budget, weights, from, to } = task;
  const { screen, incumbents, upperMasks } = workspaceFor(problem);
  const planner = plannerFor(problem);
  const cached = incumbents.get(hashValue([weights, budget]));
  const fits = cached !== undefined && cached.incumbent.objective === task.objective;
  const { incumbent, flags } = fits ? cached : newIncumbent(problem, weights, budget, task.objective);
  if (incumbent.objective === 0) return null;

  /** The planner writes over its masks at each call, so they may have to be copied. */
  const changedPlans = (candidates: Weights[], copy?: Int32Array): Batch => {
    const lanes = planner.plan(candidates, budget) & planner.lanesUnlike(flags);
    copy?.set(planner.masks);
    return { masks: copy ?? planner.masks, lanes };
  };

  for (let first = from; first < to; first += screen.laneCount) {
    const length = Math.min(screen.laneCount, to - first);
    const candidates = Array.from({ length }, (_, lane) => propose(weights, task, first + lane));
    const upper = length > MASK_BITS ? changedPlans(candidates.slice(MASK_BITS), upperMasks) : undefined;
    const lower = changedPlans(candidates.slice(0, MASK_BITS));
    if (lower.lanes === 0 && !upper?.lanes) continue;

    for (const lane of incumbent.survivors(lower.masks, lower.lanes, upper)) {
      const plan = planInLane(lane < MASK_BITS ? lower.masks : upperMasks, lane % MASK_BITS);
      const challenger = solve(problem, plan, incumbent.objectiveOfSurvivor?.(lane));
      const { objective } = challenger.incumbent;
      if (objective >= incumbent.objective) continue;
      incumbents.set(hashValue([candidates[lane], budget]), challenger);
      return { step: first + lane, weights: candidates[lane], objective };
    }
  }
  return null;
}

/** Throws if the weights give a score that is not finite. */
export function newIncumbent(
  problem: Problem,
  weights: Weights,
  budget: number,
  objective?: number,
): CachedIncumbent {
  const plan = planOfWeights(problem, weights, budget);
  if (!plan) throw new Error("These weights give scores that are not finite on this network.");
  const solved = solve(problem, plan, objective);
  workspaceFor(problem).incumbents.set(hashValue([weights, budget]), solved);
  return solved;
}

function solve(problem: Problem, plan: Plan, objective?: number): CachedIncumbent {
  return {
    incumbent: workspaceFor(problem).screen.solve(plan, objective),
    flags: flagsOfPlan(problem, plan),
  };
}
