// One long SIS trajectory, simulated in sixteen stretches of time at once.
//
// A stretch needs the state that the one before it ends in. The first pass guesses: each starts fully
// infected. Later passes start each stretch from its predecessor's end, on the same random draws. The process
// forgets its start, so the new pass soon meets the old one, state for state, and the rest of the old one
// stands. The result is exactly the trajectory that single steps give. If the passes never meet, the
// sixteenth is exact.
import { randomStream } from "../../../numeric/random.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Kernel, plus, zeros } from "../../../wasm/kernel.ts";
import { contactInputs, STATE_BYTES } from "../contact-inputs.ts";
import code from "./generated/simulation.ts";

/** Times mu, a susceptible node's chance of infection from outside in each step, as in the paper. */
const OUTSIDE_RATE = 1e-3;
const LANES = 16;

interface Trajectory {
  readonly seed: number;
  readonly replica: number;
  readonly steps: number;
}

/** The number of infected nodes after each step, from a fully infected start. */
export function sisTrajectory(
  problem: Problem,
  plan: Plan,
  { seed, replica, steps }: Trajectory,
): Int32Array {
  const { nodeCount } = problem.graph;
  const traits = zeros(2 * nodeCount);
  const kernel = new Kernel(code, { ...contactInputs(problem, plan), traits, outsideRate: OUTSIDE_RATE });
  const { prepare, continueFrom, updateSnapshot, advance } = kernel.call;
  prepare();
  const key = randomStream("sis", seed, replica)();
  const length = Math.ceil(steps / LANES);
  const counts = kernel.allocate(4 * LANES * length);
  const states = [0, 1].map(() => kernel.allocate(STATE_BYTES * (nodeCount + 1)));
  const stops = meetingPoints(length).map((step) => ({ step, snapshot: kernel.allocate(2 * nodeCount) }));
  const ends = stops[stops.length - 1].snapshot;
  kernel.view(Uint16Array, ends, nodeCount).fill(0xffff);

  /** Tells whether the pass met the one before it. */
  const makePass = (pass: number): boolean => {
    continueFrom(ends, states[0]);
    let step = 0;
    for (const stop of stops) {
      for (; step < stop.step; step++) {
        advance(key, step, states[step & 1], states[~step & 1], plus(counts, 4 * LANES * step));
      }
      if (!updateSnapshot(stop.snapshot, states[step & 1]) && pass > 0) return true;
    }
    return false;
  };
  for (let pass = 0; pass < LANES; pass++) if (makePass(pass)) break;

  const byLane = kernel.view(Int32Array, counts, LANES * length);
  return new Int32Array(steps).map((_, step) => byLane[LANES * (step % length) + Math.floor(step / length)]);
}

/** The steps after which passes are compared. They thin out, since each takes a snapshot's memory. */
function meetingPoints(length: number): number[] {
  const steps: number[] = [];
  for (let step = 32; step < length; step = Math.ceil(1.5 * step)) steps.push(step);
  return [...steps, length];
}
