// Notices what a study no longer shares with an earlier one. Adding to a study is no change in this sense.

import { LOADED_KINDS } from "@gnna/core/models/settings.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import {
  type Experiment,
  experimentSchema,
  networkOf,
  networkSummarySchema,
} from "@gnna/core/study/prepared-study.ts";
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
  const changes = earlier.experiments.flatMap((old) => {
    const experiment = current.get(old.name);
    if (experiment === undefined) return [`${old.name} is no longer in the study`];
    if (networkOf(earlier, old).fingerprint !== networkOf(now, experiment).fingerprint) {
      return [`the network ${old.network} or its node table has changed`];
    }
    return changesOfExperiment(old, experiment);
  });
  const distinct = [...new Set(changes)];
  return [...distinct.slice(0, 3), ...(distinct.length > 3 ? [`and ${distinct.length - 3} more`] : [])].join(
    "; ",
  );
}

function changesOfExperiment(old: Experiment, now: Experiment): string[] {
  const dropped = (["budgets", "until", "seeds", "methods"] as const).flatMap((key) => {
    const kept = new Set<unknown>(now[key]);
    const gone = (old[key] ?? []).filter((value) => !kept.has(value));
    return gone.length > 0 ? [`${key} no longer has ${gone.join(", ")}`] : [];
  });
  // The surface's budget moves as budgets are added, and no row of the results depends on it.
  const settingsOf = ({ search, settings, simulation, effects }: Experiment): Record<string, unknown> => ({
    ...search,
    features: settings.features ?? [],
    // A name holds every parameter's value, but not what is in a file of nodes.
    ...Object.fromEntries(
      [...LOADED_KINDS.keys()].map((key) => [key, (settings as ProblemSettings)[key] ?? null]),
    ),
    effects: Boolean(old.effects && effects),
    simulate: old.simulation ? (simulation ?? false) : false,
  });
  const [before, after] = [settingsOf(old), settingsOf(now)];
  const changed = Object.keys(before).filter((key) => hashValue(before[key]) !== hashValue(after[key]));
  return [...dropped, ...changed.map((key) => `${key} has changed`)];
}
