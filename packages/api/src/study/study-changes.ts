// Notices what a study no longer shares with an earlier one. Adding to a study is no change in this sense.

import { createProblem } from "@gnna/core/models/create-problem.ts";
import { PARAMETERS } from "@gnna/core/models/settings.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import {
  countOfTarget,
  type Experiment,
  experimentSchema,
  networkOf,
  networkSummarySchema,
  type Study,
} from "@gnna/core/study/prepared-study.ts";
import { experimentVersions } from "@gnna/core/study/run-experiment.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { z } from "zod";

/** What a prepared study and a stored result have in common. Parsing either one strips the rest. */
export const designSchema = z.object({
  networks: z.array(z.object(networkSummarySchema.shape)),
  experiments: z.array(z.object(experimentSchema.shape)),
});
type Design = z.infer<typeof designSchema>;

/** One phrase for each earlier thing that is gone or different, up to a few. Empty if all is kept. */
export function changesSince(earlier: Design, now: Design): string {
  const current = new Map(now.experiments.map((experiment) => [experiment.name, experiment]));
  // A name is spelled out once another would be the same, so an experiment is known by its problem first.
  const problemOf = ({ network, settings, order = false }: Experiment) =>
    hashValue([network, settings, order]);
  const byProblem = new Map(now.experiments.map((experiment) => [problemOf(experiment), experiment]));
  const changes = earlier.experiments.flatMap((old) => {
    const named = current.get(old.name);
    const experiment =
      named && problemOf(named) === problemOf(old) ? named : (byProblem.get(problemOf(old)) ?? named);
    if (experiment === undefined) return [`${old.name} is no longer in the study`];
    if (networkOf(earlier, old).fingerprint !== networkOf(now, experiment).fingerprint) {
      return [`the network ${old.network} or its node table has changed`];
    }
    return changesOfExperiment(earlier, old, experiment);
  });
  const distinct = [...new Set(changes)];
  return [...distinct.slice(0, 3), ...(distinct.length > 3 ? [`and ${distinct.length - 3} more`] : [])].join(
    "; ",
  );
}

function changesOfExperiment(earlier: Design, old: Experiment, now: Experiment): string[] {
  const dropped = (["budgets", "until", "seeds", "methods"] as const).flatMap((key) => {
    const kept = new Set<unknown>(now[key]);
    const gone = (old[key] ?? []).filter((value) => !kept.has(value));
    const shown = key === "until" ? gone.map((until) => countOfTarget(earlier, old, Number(until))) : gone;
    return gone.length > 0 ? [`${key} no longer has ${shown.join(", ")}`] : [];
  });
  // The surface's budget moves as budgets are added, and no row of the results depends on it.
  const settingsOf = ({ search, settings, simulation, effects }: Experiment): Record<string, unknown> => ({
    ...search,
    features: settings.features ?? [],
    // A name may be cut short, and does not hold what is in a file of nodes.
    ...Object.fromEntries(
      Object.keys(PARAMETERS).map((key) => [key, (settings as ProblemSettings)[key] ?? null]),
    ),
    effects: Boolean(old.effects && effects),
    simulate: old.simulation ? (simulation ?? false) : false,
  });
  const [before, after] = [settingsOf(old), settingsOf(now)];
  const changed = Object.keys(before).filter((key) => hashValue(before[key]) !== hashValue(after[key]));
  return [...dropped, ...changed.map((key) => `${key} has changed`)];
}

/** Says so if this gnna would give other plans for the earlier cells. With --force, all else is still reused. */
export function changedCode(earlier: StudyResult, study: Study): string {
  const changed = earlier.experiments.find((experiment) => {
    const problem = createProblem(networkOf(study, experiment).dataset, experiment.settings);
    return (
      hashValue(experimentVersions(problem, experiment) ?? {}) !==
      hashValue(experiment.outcome.versions ?? {})
    );
  });
  return changed ? `gnna ${earlier.gnnaVersion} computed ${changed.name} differently` : "";
}
