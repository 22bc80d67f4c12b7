// The one pipeline from a problem to its plans. A study runs it for each experiment, and `optimize` for one cell.

import { z } from "zod";
import type { Message } from "../message.ts";
import { costOf } from "../problem/budget.ts";
import { checkpointOf, rememberTask } from "../problem/define-task.ts";
import { findingsSchema } from "../problem/findings.ts";
import type { Goal } from "../problem/goal.ts";
import { evaluateTask } from "../problem/objective.ts";
import { EMPTY_PLAN, NO_PLAN } from "../problem/plan.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import { isSampled } from "../problem/problem.ts";
import type { Versions } from "../run/checkpoint.ts";
import type { RunContext } from "../run/run-context.ts";
import type { Spelling } from "../spelling.ts";
import { offerBaseline } from "./best-so-far.ts";
import { allocationOf } from "./cell.ts";
import { cellCheckpoint, cellVersions } from "./cell-checkpoint.ts";
import { checkOnLaterDays } from "./held-out.ts";
import { lossSurface } from "./loss-surface.ts";
import type { CellOutcome, ExperimentOutcome } from "./outcome.ts";
import { sortedNotices } from "./outcome.ts";
import { type Experiment, goalsOf } from "./prepared-study.ts";
import type { Range } from "./shards.ts";
import { simulateCells } from "./simulate-cells.ts";
import { simulatePlans } from "./simulate-plans.ts";
import { solveCell, withEffects } from "./solve-cell.ts";
import type { ProgressTally } from "./study-progress.ts";

/** What the caller decides about an experiment's run. With none of it, the first failure rejects. */
export interface Supervisor {
  /** Runs one piece of work. It may make the piece wait its turn, and report a failure instead of rejecting. */
  attempt?(work: () => Promise<void>, onFailure: (reason: string) => void): Promise<void>;
  /** Takes the progress, which otherwise goes to the context stage by stage. */
  readonly tally?: ProgressTally;
  /** Keeps the walks' histories only for the middle budget and the first seed. */
  readonly dropsHistories?: boolean;
  /** Runs only these of the points. What concerns the whole experiment goes with its middle point. */
  readonly points?: Range;
  /** Finds the plans in place of the cells' methods. */
  readonly solve?: typeof solveCell;
  /** For the notices. By default, a study's keys. */
  readonly spelling?: Spelling;
}

export function runExperiment(
  context: RunContext,
  problem: SharedProblem,
  experiment: Experiment,
  supervisor: Supervisor = {},
): Promise<ExperimentOutcome> {
  return new ExperimentRun(context, problem, experiment, supervisor).run();
}

/** The versions of the code that the experiment's plans rest on, or undefined while all are at version 1. */
export function experimentVersions(problem: Problem, experiment: Experiment): Versions | undefined {
  const cells = goalsOf(experiment).flatMap((goal) =>
    experiment.methods.map((method) => ({ ...experiment.search, order: experiment.order, goal, method })),
  );
  const versions = Object.assign({}, ...cells.map((cell) => cellVersions(problem, cell)));
  return Object.keys(versions).length > 0 ? versions : undefined;
}

class ExperimentRun {
  private readonly outcome: ExperimentOutcome = { cells: [], errors: [] };
  private readonly notices: Message[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly problem: SharedProblem,
    private readonly experiment: Experiment,
    private readonly supervisor: Supervisor,
  ) {}

  async run(): Promise<ExperimentOutcome> {
    const { context, problem, experiment, outcome } = this;
    const { from = 0, to = Number.POSITIVE_INFINITY } = this.supervisor.points ?? {};
    const middle = (goalsOf(experiment).length >> 1) * experiment.seeds.length;
    const hasMiddle = from <= middle && middle < to;
    const withoutPlan =
      hasMiddle && this.attemptPart("The objective without a plan", () => this.solveWithoutPlan());
    const points = goalsOf(experiment)
      .flatMap((goal) => experiment.seeds.map((seed) => ({ goal, seed })))
      .slice(from, to)
      .map(({ goal, seed }) => this.point(goal, seed));
    const [cells] = await Promise.all([Promise.all(points), withoutPlan]);
    outcome.cells = cells.flat();

    if (hasMiddle)
      await this.attemptPart("The course of the outbreaks", () => this.traceCourses(cells[middle - from]));
    if (problem.dataset.recording)
      await this.attemptPart("The check on held-out days", () => this.checkHeldOutDays(cells));

    const { surface } = experiment;
    if (surface && hasMiddle) {
      await this.attemptPart("The loss surface", async () => {
        outcome.surface = await lossSurface(context, problem, experiment, surface);
      });
      this.supervisor.tally?.job(experiment, "surface")(1);
    }
    if (this.notices.length > 0)
      Object.assign(outcome, sortedNotices(this.notices, this.supervisor.spelling));
    const versions = experimentVersions(problem, experiment);
    return versions ? { ...outcome, versions } : outcome;
  }

  private async solveWithoutPlan(): Promise<void> {
    const { context, problem } = this;
    const unprotected = await this.objectiveWithoutPlan();
    this.outcome.unprotected = unprotected;
    const { diagnosis } = problem.model;
    if (diagnosis === undefined) return;
    const kinds = [evaluateTask, ...(diagnosis.tasks ?? [])];
    const { notices, reproduction } = await context.remember(
      checkpointOf(problem, kinds, ["diagnosis", problem.spec], findingsSchema),
      () => diagnosis.of(context, problem, unprotected),
    );
    if (reproduction) this.outcome.reproduction = reproduction;
    this.notices.push(...notices);
  }

  private async objectiveWithoutPlan(): Promise<number> {
    const { context, problem, experiment } = this;
    if (isSampled(problem.model)) {
      const silent = context.reportingTo(() => {});
      return (await simulatePlans(silent, problem, [NO_PLAN], experiment.simulation))[0].estimate.mean;
    }
    return context.remember(
      checkpointOf(problem, [evaluateTask], ["unprotected", problem.spec], z.number()),
      () => context.run(evaluateTask, problem, { plan: EMPTY_PLAN }),
    );
  }

  /** A target stands for the budget that its first plan needed. */
  private async checkHeldOutDays(points: CellOutcome[][]): Promise<void> {
    const { problem, experiment, supervisor } = this;
    const context = supervisor.tally ? this.context.reportingTo(() => {}) : this.context;
    const budgets = points.flatMap(([{ budget, result, seed }]) =>
      result && seed === experiment.seeds[0] ? [budget ?? costOf(problem, result.plan)] : [],
    );
    const checked = await checkOnLaterDays(
      context,
      problem,
      experiment,
      budgets,
      supervisor.solve ?? solveCell,
    );
    if ("code" in checked) this.notices.push(checked);
    else this.outcome.heldOut = checked;
  }

  /** For the first method and seed at the middle goal. */
  private async traceCourses([{ result, method }]: CellOutcome[]): Promise<void> {
    const { context, problem, experiment } = this;
    const course = problem.model.simulation?.course;
    if (course === undefined || result === undefined) return;
    const seed = experiment.simulation?.seed ?? 1;
    const [withPlan, withoutPlan] = await Promise.all(
      [allocationOf(result), NO_PLAN].map((allocation) =>
        rememberTask(context, course, problem, { allocation, seed }),
      ),
    );
    this.outcome.courses = { method, size: result.plan.length, withPlan, withoutPlan };
  }

  /** All methods at one goal and seed. Their plans are simulated together, from the same draws. */
  private async point(goal: Goal, seed: number): Promise<CellOutcome[]> {
    const { experiment, problem } = this;
    const cells = experiment.methods.map((method): CellOutcome => ({ ...goal, seed, method }));
    await Promise.all(cells.map((cell) => this.solve(goal, cell)));
    const { simulation } = experiment;
    if (simulation === undefined) return cells;

    const advance = this.supervisor.tally?.job(experiment, "simulation");
    const context = advance
      ? this.context.reportingTo(({ done, total }) => advance(total > 0 ? done / total : 0))
      : this.context;
    await this.attempt(
      async () => {
        this.notices.push(...(await simulateCells(context, problem, cells, simulation)));
      },
      (reason) => {
        for (const cell of cells) {
          cell.error ??= `The simulation failed: ${reason}`;
          // Without it there is no objective that may be reported.
          if (isSampled(problem.model)) cell.result = undefined;
        }
      },
    );
    advance?.(1);
    return cells;
  }

  private async solve(goal: Goal, cell: CellOutcome): Promise<void> {
    const { experiment, problem, supervisor } = this;
    const { budget, seed, method } = cell;
    const progress = supervisor.tally?.cell(experiment, cell);
    const watched = progress ? this.context.reportingTo(progress.onProgress) : this.context;
    // The other methods are there to be compared with, so their plans must not pass for this one's.
    const context = method === experiment.methods[0] ? watched : watched.offeringTo(undefined);
    let wasSaved = false;
    await this.attempt(
      async () => {
        const settings = { ...experiment.search, seed, method, goal, order: experiment.order };
        cell.result = await context.load(cellCheckpoint(problem, settings));
        wasSaved = cell.result !== undefined;
        if (!wasSaved) await offerBaseline(context, problem, settings);
        cell.result ??= await (supervisor.solve ?? solveCell)(context, problem, settings);
        context.offer(cell.result, "result");
        if (experiment.effects) cell.result = await withEffects(context, problem, cell.result);
      },
      (reason) => {
        cell.error = reason;
      },
    );
    const { budgets, seeds } = experiment;
    const isShown = budget === budgets[budgets.length >> 1] && seed === seeds[0];
    if (cell.result?.walk && supervisor.dropsHistories && !isShown) {
      cell.result = { ...cell.result, walk: { ...cell.result.walk, histories: [] } };
    }
    progress?.finish(cell, wasSaved);
  }

  /** For work that belongs to no cell. */
  private attemptPart(name: string, work: () => Promise<void>): Promise<void> {
    return this.attempt(work, (reason) => this.outcome.errors.push(`${name} failed: ${reason}`));
  }

  private attempt(work: () => Promise<void>, onFailure: (reason: string) => void): Promise<void> {
    return this.supervisor.attempt ? this.supervisor.attempt(work, onFailure) : work();
  }
}
