import type { Progress } from "../run/run-context.ts";
import { isSearch } from "./cell.ts";
import type { CellOutcome } from "./outcome.ts";
import {
  countCells,
  countPoints,
  describeCell,
  type Experiment,
  networkOf,
  type PreparedStudy,
} from "./prepared-study.ts";

interface BestValue {
  readonly experiment: string;
  readonly budget: number;
  readonly method: string;
  readonly objective: number;
}

export interface CellFailure {
  /** Such as "town-sis, gnna, budget 20, seed 1". */
  readonly cell: string;
  readonly reason: string;
}

/** Progress is sent and stored often, so it names only the first failures, and briefly. */
export const MOST_FAILURES = 20;
const MOST_REASON_LENGTH = 300;

export interface StudyProgress {
  /** Cells that have their plan or have failed. */
  readonly done: number;
  readonly failed: number;
  /** Those that an earlier run had finished. */
  readonly reused: number;
  readonly total: number;
  /** A guess at the share of all work that is done, simulations included. It never falls. */
  readonly fraction: number;
  /** The lowest objective so far at each budget that has one. Later reports change this same list. */
  readonly best: readonly BestValue[];
  /** The first cells that failed. Later reports add to this same list. */
  readonly failures: readonly CellFailure[];
}

/** Such as "12 of 40 cells, 1 failed". */
export function describeProgress({
  done,
  total,
  failed,
}: Pick<StudyProgress, "done" | "total" | "failed">): string {
  return `${done} of ${total} cells${failed > 0 ? `, ${failed} failed` : ""}`;
}

/** Rough costs for each edge of the network, which only steer the time left. */
const COSTS = { baseline: 1, gnna: 20, refined: 40, simulation: 10, surface: 10 };

type Job = keyof typeof COSTS;

/** Adds up the progress of a study's jobs. */
export class ProgressTally {
  private readonly counts: { done: number; failed: number; reused: number; total: number };
  private readonly best: BestValue[] = [];
  private readonly failures: CellFailure[] = [];
  private readonly placeOfBest = new Map<string, number>();
  private readonly allWork: number;
  private workDone = 0;

  constructor(
    private readonly study: PreparedStudy,
    private readonly onProgress: (progress: StudyProgress) => void,
  ) {
    this.counts = { done: 0, failed: 0, reused: 0, total: countCells(study.experiments) };
    this.allWork = study.experiments.reduce((sum, experiment) => sum + this.workOf(experiment), 0);
    this.report();
  }

  /** Follows one job through the shares from 0 to 1 that it reports. */
  job(experiment: Experiment, job: Job): (share: number) => void {
    const work = this.sizeOf(experiment) * COSTS[job];
    let reached = 0;
    return (share) => {
      this.workDone += work * Math.max(0, share - reached);
      reached = Math.max(reached, share);
      this.report();
    };
  }

  cell(experiment: Experiment, planned: CellOutcome) {
    const { budget, method } = planned;
    const advance = this.job(experiment, jobOf(method));
    const offer = (objective?: number): void => {
      if (objective === undefined || budget === undefined) return;
      this.offer({ experiment: experiment.name, budget, method, objective });
    };
    return {
      onProgress: ({ stage, done, total, best }: Progress): void => {
        offer(best);
        const share = total > 0 ? done / total : 0;
        advance(method === "refined" ? (share + (stage === "refine" ? 1 : 0)) / 2 : share);
      },
      finish: ({ result, error }: CellOutcome, wasSaved: boolean): void => {
        offer(result?.objective);
        this.counts.done++;
        if (wasSaved) this.counts.reused++;
        if (result === undefined) this.counts.failed++;
        if (result === undefined && this.failures.length < MOST_FAILURES) {
          const cell = describeCell(this.study, experiment, planned);
          this.failures.push({ cell, reason: String(error).slice(0, MOST_REASON_LENGTH) });
        }
        advance(1);
      },
    };
  }

  private offer(value: BestValue): void {
    const key = `${value.experiment} ${value.budget}`;
    const place = this.placeOfBest.get(key) ?? this.best.length;
    this.placeOfBest.set(key, place);
    if (!(this.best[place]?.objective <= value.objective)) this.best[place] = value;
  }

  private report(): void {
    const { counts, best, failures } = this;
    this.onProgress({ ...counts, fraction: Math.min(1, this.workDone / this.allWork), best, failures });
  }

  private sizeOf(experiment: Experiment): number {
    const { nodes, edges } = networkOf(this.study, experiment);
    return nodes + edges;
  }

  private workOf(experiment: Experiment): number {
    const { methods, simulation, surface } = experiment;
    const point = methods.reduce(
      (sum, method) => sum + COSTS[jobOf(method)],
      simulation ? COSTS.simulation : 0,
    );
    return this.sizeOf(experiment) * (countPoints(experiment) * point + (surface ? COSTS.surface : 0));
  }
}

function jobOf(method: string): Job {
  if (method === "refined") return method;
  return isSearch(method) ? "gnna" : "baseline";
}
