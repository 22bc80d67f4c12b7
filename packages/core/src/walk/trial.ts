// One trial of the Gaussian walk, as an actor with a small saved state.
//
// A step's noise depends only on (seed, trial, step), and nearly every step fails. So the trial sends out
// scans of several ranges at once, all from its current weights. It takes an improvement only when every
// earlier range has failed, and then drops the later ones. That is the sequential walk, step for step.
// When other work keeps the threads busy, it sends one stride at a time instead: a long range that runs on
// past its improvements.

import { z } from "zod";
import { checkpointOf } from "../problem/define-task.ts";
import type { SharedProblem } from "../problem/problem.ts";
import type { RunContext } from "../run/run-context.ts";
import type { TrialIdentity } from "./proposal.ts";
import type { Improvement } from "./scan.ts";
import { scanTask, strideTask, WALK_TASKS } from "./tasks.ts";
import { scanLength, strideLength } from "./tuning.ts";
import { historySchema } from "./walk-result.ts";

const trialStateSchema = z.strictObject({
  /** The first step that is still to be tried. */
  step: z.int(),
  weights: z.array(z.number()),
  objective: z.number(),
  history: historySchema,
});
export type TrialState = z.infer<typeof trialStateSchema>;

interface TrialSetup {
  readonly identity: TrialIdentity & { readonly budget: number; readonly layers: number };
  readonly start: TrialState;
  readonly onAdvance: (state: TrialState) => void;
  /** Whether there is a thread for a second scan, or will be in a moment. */
  readonly canLookAhead: () => boolean;
}

interface SentScan {
  readonly to: number;
  /** Undefined while the scan runs, and null when it found no improvement. */
  outcome?: Improvement | null;
}

const SAVE_EVERY_MS = 2000;
/** Scans further ahead are nearly always wasted, and each may make another worker load the network. */
const MOST_SCANS_RUNNING = 16;

export async function runTrial(
  context: RunContext,
  problem: SharedProblem,
  { identity, start, onAdvance, canLookAhead }: TrialSetup,
): Promise<TrialState> {
  const checkpoint = checkpointOf(problem, WALK_TASKS, ["trial", problem.spec, identity], trialStateSchema);
  let state = (await context.load(checkpoint)) ?? start;
  let savedAt = Date.now();
  let saving = Promise.resolve();
  const advance = (next: TrialState): void => {
    state = next;
    onAdvance(state);
    if (Date.now() - savedAt < SAVE_EVERY_MS) return;
    savedAt = Date.now();
    saving = saving.then(() => context.save(checkpoint, next));
    // Scans go on while it is written. A failure surfaces when the trial ends.
    saving.catch(() => {});
  };

  // Nothing is strictly below zero, so the remaining steps could only fail.
  while (state.step < identity.iterations && state.objective > 0) {
    if (canLookAhead()) await scanUntilImproved(context, problem, { identity, canLookAhead }, state, advance);
    else advance(await strideOn(context, problem, identity, state));
  }
  state = { ...state, step: identity.iterations };
  onAdvance(state);
  await saving;
  await context.save(checkpoint, state);
  return state;
}

async function strideOn(
  context: RunContext,
  problem: SharedProblem,
  { seed, trial, iterations, budget }: TrialSetup["identity"],
  { step: from, weights, objective, history }: TrialState,
): Promise<TrialState> {
  const to = Math.min(iterations, from + strideLength(problem, iterations - from));
  const input = { weights, objective, budget, seed, trial, iterations, from, to };
  const found = await context.run(strideTask, problem, input);
  const reached = found.at(-1) ?? input;
  return {
    step: to,
    weights: reached.weights,
    objective: reached.objective,
    history: [...history, ...found.map(({ step, objective }) => ({ step, objective }))],
  };
}

/**
 * Scans onwards from the state's weights. It ends at the first improvement, at the last step, or when there
 * are no more idle threads to look ahead on.
 */
function scanUntilImproved(
  context: RunContext,
  problem: SharedProblem,
  { identity, canLookAhead }: Pick<TrialSetup, "identity" | "canLookAhead">,
  state: TrialState,
  advance: (state: TrialState) => void,
): Promise<void> {
  const { seed, trial, iterations, budget } = identity;
  const { weights, history } = state;
  const lastAccepted = history[history.length - 1].step;
  const stale = new AbortController();
  const running = new Set<Promise<void>>();
  const dropScans = (): void => stale.abort(context.signal.reason);
  context.signal.addEventListener("abort", dropScans);

  return new Promise<void>((resolve, reject) => {
    /** The scans that have been sent and not yet acted on, in order of their steps. */
    const inFlight: SentScan[] = [];
    let unsent = state.step;

    function send(): void {
      const from = unsent;
      unsent = Math.min(iterations, from + scanLength(problem, from - lastAccepted));
      const sent: SentScan = { to: unsent };
      inFlight.push(sent);
      const input = {
        weights,
        objective: state.objective,
        budget,
        seed,
        trial,
        iterations,
        from,
        to: sent.to,
      };
      const scan = context
        .run(scanTask, problem, input, stale.signal)
        .then((outcome) => {
          sent.outcome = outcome;
          if (!stale.signal.aborted) proceed();
        })
        .catch(reject)
        .finally(() => running.delete(scan));
      running.add(scan);
    }

    function proceed(): void {
      // Move past the earliest scans that failed. If the next one found an improvement, take it.
      while (inFlight[0]?.outcome === null) advance({ ...state, step: (inFlight.shift() as SentScan).to });
      const found = inFlight[0]?.outcome;
      if (found) {
        const { step, objective } = found;
        advance({ ...found, step: step + 1, history: [...history, { step, objective }] });
      }
      if (found || (inFlight.length === 0 && (unsent === iterations || !canLookAhead()))) {
        dropScans();
        resolve();
        return;
      }

      // Ranges beyond a known improvement can never count.
      if (inFlight.some(({ outcome }) => outcome)) return;
      const mayLookAhead = () =>
        context.idleSlots > 0 &&
        inFlight.filter(({ outcome }) => outcome === undefined).length < MOST_SCANS_RUNNING;
      while (unsent < iterations && (inFlight.length === 0 || mayLookAhead())) send();
    }

    proceed();
  }).finally(async () => {
    dropScans();
    context.signal.removeEventListener("abort", dropScans);
    // Until they have rejected, the dropped scans make their threads look busy.
    await Promise.all(running);
  });
}
