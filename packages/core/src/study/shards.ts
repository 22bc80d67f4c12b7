// Splits a study into parts that can run apart, and joins their outcomes.
//
// A point is one goal with one seed. Its cells share walks and simulated draws, so they stay together. A
// study's points are numbered through all its experiments, and a shard is a range of those numbers.
import { noticesIn } from "../spelling.ts";
import { isSearch } from "./cell.ts";
import type { ExperimentOutcome, StudyOutcome } from "./outcome.ts";
import { sortedNotices } from "./outcome.ts";
import { countPoints, type Experiment, goalsOf, networkOf, type PreparedStudy } from "./prepared-study.ts";

export interface Range {
  readonly from: number;
  /** The first that is left out. */
  readonly to: number;
}

export interface Shard extends Range {
  /** A guess at the memory that it takes while it runs. */
  readonly bytes: number;
}

/** The points of one experiment that a shard holds, numbered within the experiment. */
export interface Slice {
  readonly experiment: Experiment;
  readonly points: Range;
}

/** The outcome of a range of points: one entry for each of its slices. */
export interface ShardOutcome extends Range, StudyOutcome {}

/** This many divide evenly among 2, 3, 4, 6, 8 or 12 coordinators. A large study gets more. */
const USUAL_SHARDS = 24;
const MOST_SHARD_BYTES = 32 << 20;
/** What an open experiment holds for each node, a cell for each item of its plans, and a running trial. */
const BYTES = { node: 40, item: 24, trial: 8192 };

export function splitStudy(study: PreparedStudy): Shard[] {
  const mostPoints = Math.ceil(wholeStudy(study).to / USUAL_SHARDS);
  const shards: Shard[] = [];
  let [from, to, bytes] = [0, 0, 0];
  for (const experiment of study.experiments) {
    const opening = BYTES.node * networkOf(study, experiment).nodes;
    let isOpen = false;
    for (const size of sizesOfPoints(study, experiment)) {
      if (to - from === mostPoints || (to > from && bytes + size > MOST_SHARD_BYTES)) {
        shards.push({ from, to, bytes });
        [from, bytes, isOpen] = [to, 0, false];
      }
      bytes += size + (isOpen ? 0 : opening);
      isOpen = true;
      to++;
    }
  }
  return [...shards, { from, to, bytes }];
}

export function wholeStudy({ experiments }: PreparedStudy): Range {
  return { from: 0, to: experiments.reduce((sum, experiment) => sum + lengthOf(experiment), 0) };
}

export function slicesOf({ experiments }: PreparedStudy, { from, to }: Range): Slice[] {
  let end = 0;
  return experiments.flatMap((experiment) => {
    const start = end;
    end += lengthOf(experiment);
    const points = { from: Math.max(from, start) - start, to: Math.min(to, end) - start };
    return points.from < points.to ? [{ experiment, points }] : [];
  });
}

/** The shards must be in order and cover the study. The outcome is then that of one whole run. */
export function joinShards(study: PreparedStudy, shards: readonly ShardOutcome[]): StudyOutcome {
  const parts = new Map(study.experiments.map((experiment) => [experiment, [] as ExperimentOutcome[]]));
  for (const shard of shards) {
    for (const [at, { experiment }] of slicesOf(study, shard).entries()) {
      parts.get(experiment)?.push(shard.experiments[at]);
    }
  }
  return { experiments: Array.from(parts.values(), joinSlices) };
}

/** Any field that is not named here is about the whole experiment. One slice has it, or all have the same. */
function joinSlices(slices: readonly ExperimentOutcome[]): ExperimentOutcome {
  const checks = slices.flatMap(({ heldOut }) => heldOut ?? []);
  const joined = {
    ...Object.assign({}, ...slices),
    cells: slices.flatMap(({ cells }) => cells),
    heldOut: { ...checks[0], budgets: checks.flatMap(({ budgets }) => budgets) },
    errors: [...new Set(slices.flatMap(({ errors }) => errors))],
    ...sortedNotices(slices.flatMap((slice) => noticesIn(slice))),
  };
  return Object.fromEntries(keysInOrder(slices).map((key) => [key, joined[key]])) as ExperimentOutcome;
}

/** The order of keys shows in the files, so a key that only some slices have goes before the one it precedes there. */
function keysInOrder(objects: readonly object[]): string[] {
  const keys: string[] = [];
  for (const object of objects) {
    let place = keys.length;
    for (const key of Object.keys(object).reverse()) {
      if (keys.includes(key)) place = keys.indexOf(key);
      else keys.splice(place, 0, key);
    }
  }
  return keys;
}

/** An experiment without points still has an outcome, and so takes one number. */
function lengthOf(experiment: Experiment): number {
  return Math.max(1, countPoints(experiment));
}

function sizesOfPoints(study: PreparedStudy, experiment: Experiment): number[] {
  const { methods, seeds, search, settings } = experiment;
  const items = networkOf(study, experiment)[settings.target];
  const trials = methods.length + methods.filter(isSearch).length * search.trials;
  const sizes = goalsOf(experiment).flatMap((goal) => {
    const planItems = "budget" in goal ? Math.min(items, goal.budget) : items;
    return seeds.map(() => BYTES.item * methods.length * planItems + BYTES.trial * trials);
  });
  return sizes.length > 0 ? sizes : [0];
}
