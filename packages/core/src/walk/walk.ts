import { initialWeights } from "../ansatz/weights.ts";
import { checkpointOf } from "../problem/define-task.ts";
import type { SharedProblem } from "../problem/problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { rankTask, WALK_TASKS } from "./tasks.ts";
import { runTrial, type TrialState } from "./trial.ts";
import { type WalkResult, type WalkSettings, walkResultSchema } from "./walk-result.ts";

/** An offer takes a task, so a walk makes at most one in this time. */
const OFFER_EVERY_MS = 3000;

/** The paper's method: the best of several independent walks. Ties go to the earlier trial. */
export function walk(
  context: RunContext,
  problem: SharedProblem,
  budget: number,
  { iterations, trials, layers, seed }: WalkSettings,
): Promise<WalkResult> {
  const settings = { budget, iterations, layers, seed };
  const identity = ["walk", problem.spec, settings, trials];
  return context.remember(checkpointOf(problem, WALK_TASKS, identity, walkResultSchema), async () => {
    const total = trials * iterations;
    context.report({ stage: "walk", done: 0, total });
    const weights = initialWeights(problem, layers);
    const first = await context.run(rankTask, problem, { weights, budget });
    const { objective } = first;
    context.offer(first);
    const { offerPlanOf, isOffering } = planOffers(context, problem, budget);
    // An offer is brief, so its thread counts as idle.
    const canLookAhead = () => context.idleSlots + Number(isOffering()) > 1;
    const start: TrialState = { step: 0, weights, objective, history: [{ step: -1, objective }] };

    let [done, best] = [0, objective];
    const ends = await Promise.all(
      Array.from({ length: trials }, (_, trial) => {
        let reported = 0;
        const onAdvance = (state: TrialState): void => {
          done += state.step - reported;
          reported = state.step;
          offerPlanOf(state.objective < best ? state.weights : undefined);
          best = Math.min(best, state.objective);
          context.report({ stage: "walk", done, total, best });
        };
        return runTrial(context, problem, {
          identity: { ...settings, trial },
          start,
          onAdvance,
          canLookAhead,
        });
      }),
    );

    const winner = ends.reduce((a, b) => (b.objective < a.objective ? b : a));
    const solution = await context.run(rankTask, problem, { weights: winner.weights, budget });
    return { ...solution, weights: winner.weights, histories: ends.map(({ history }) => history) };
  });
}

/** `offerPlanOf` hears of every advance, with the weights if they are the best so far. */
function planOffers(context: RunContext, problem: SharedProblem, budget: number) {
  let waiting: number[] | undefined;
  let offeredAt = Date.now();
  let isRunning = false;
  const offerPlanOf = (better?: number[]): void => {
    waiting = better ?? waiting;
    if (!waiting || isRunning || !context.wantsOffers || Date.now() - offeredAt < OFFER_EVERY_MS) return;
    const input = { weights: waiting, budget };
    isRunning = true;
    // Nothing waits for it, or misses it if it fails.
    context
      .run(rankTask, problem, input)
      .finally(() => {
        isRunning = false;
      })
      .then(
        (found) => context.offer(found),
        () => {},
      );
    [waiting, offeredAt] = [undefined, Date.now()];
  };
  return { offerPlanOf, isOffering: () => isRunning };
}
