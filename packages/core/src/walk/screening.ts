// What the models' screens are built from.

import { LANES } from "../ansatz/ansatz-kernel.ts";
import { lanesOf } from "../ansatz/planner.ts";
import { edgeTable } from "../network/graph.ts";
import { objectiveOf } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import type { Screen } from "../problem/screen.ts";
import { zeros } from "../wasm/kernel.ts";

/** For a model that has no screen: every candidate survives. */
export function passAllScreen(problem: Problem): Screen {
  return {
    laneCount: LANES,
    solve: (plan, objective = objectiveOf(problem, plan)) => ({
      objective,
      survivors: (_masks, lanes) => lanesOf(lanes),
    }),
  };
}

/** Undefined while a lane is undecided. */
export type Verdict = "loses" | "survives" | undefined;

/**
 * Advances all lanes together until each has a verdict. A survivor is yielded as soon as the lanes before
 * it are settled, since the later ones no longer matter if it wins.
 */
export function* survivorsInLockstep(
  lanes: number,
  advance: () => void,
  judge: (lane: number) => Verdict,
): Generator<number> {
  const verdicts = new Map<number, Verdict>(lanesOf(lanes).map((lane) => [lane, undefined]));
  for (const lane of verdicts.keys()) {
    while (verdicts.get(lane) === undefined) {
      advance();
      for (const [other, verdict] of verdicts) verdicts.set(other, verdict ?? judge(other));
    }
    if (verdicts.get(lane) === "survives") yield lane;
  }
}

/** The inputs of kernels/lib/planned-network.ts. */
export function plannedNetwork({ graph, target, allowed }: Problem) {
  const { nodeCount, offsets, neighbors } = graph;
  const edgeOfSlot = target === "edges" ? edgeTable(graph).edgeOfSlot : null;
  return { nodeCount, offsets, neighbors, edgeOfSlot, masks: zeros(4 * allowed.length) };
}
