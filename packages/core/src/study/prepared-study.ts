// A study that has been checked and needs nothing but itself: plain data and its networks, with no path to read.

import { z } from "zod";
import { codedSchema } from "../message-schemas.ts";
import { modelNamed, problemSettingsSchema } from "../models/settings.ts";
import type { Dataset } from "../network/network.ts";
import { unpackDataset } from "../network/packed-dataset.ts";
import type { Goal } from "../problem/goal.ts";
import { simulationSettingsSchema } from "../problem/simulation.ts";
import { unitOf } from "../problem/unit.ts";
import type { CellOutcome } from "./outcome.ts";

/** Far above any article's needs, and small enough that the outcome fits in a laptop's memory. */
export const STUDY_LIMITS = {
  networks: 1_000,
  experiments: 10_000,
  cells: 100_000,
  /** The sizes of all cells' plans, added up. */
  planItems: 250_000_000,
  /** Along one side of one loss surface, and in all of them together. */
  surfaceSide: 101,
  surfacePoints: 1_000_000,
} as const;

/** Part of file names, so it holds nothing that could lead out of a folder. */
const slugSchema = z.string().regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]*$/u);

export const networkSummarySchema = z.strictObject({
  name: z.string(),
  /** The study file's entry, for the record: the file and how it was read. */
  source: z.record(z.string(), z.unknown()),
  nodes: z.int().min(1),
  edges: z.int().min(0),
  /** A hash of the edges, the numeric columns and the ids, whatever the order of the file's rows. */
  fingerprint: z.string(),
});

/** One model with one set of rates on one network. Its cells are goals × seeds × methods. */
export const experimentSchema = z.strictObject({
  name: slugSchema,
  /** The network's name. */
  network: z.string(),
  settings: problemSettingsSchema,
  budgets: z.array(z.number().min(0)),
  /** Where items have costs: those of all nodes or edges together. */
  totalCost: z.number().optional(),
  /** Objectives to reach, as shares of all nodes. */
  until: z.array(z.number().min(0)).optional(),
  seeds: z.array(z.int()).min(1),
  methods: z.array(z.string()).min(1),
  search: z.strictObject({
    iterations: z.int().min(0),
    trials: z.int().min(1),
    layers: z.int().min(1),
    effort: z.number().min(0),
  }),
  /** Whether to work out what each item does for its plan. */
  effects: z.boolean().optional(),
  /** Whether each plan is a priority list. */
  order: z.boolean().optional(),
  simulation: simulationSettingsSchema.optional(),
  surface: z
    .strictObject({
      weights: z.tuple([z.string(), z.string()]),
      budget: z.number().min(0),
      span: z.number().positive(),
      points: z.int().min(2).max(STUDY_LIMITS.surfaceSide),
    })
    .optional(),
});
export type Experiment = z.infer<typeof experimentSchema>;

export const preparedStudySchema = z
  .strictObject({
    title: z.string(),
    networks: z
      .array(
        networkSummarySchema.extend({
          ids: z.array(z.string()),
          /** As packDataset makes it. */
          packed: z.custom<Uint8Array>((value) => value instanceof Uint8Array, "expected bytes"),
        }),
      )
      .max(STUDY_LIMITS.networks),
    experiments: z.array(experimentSchema).min(1).max(STUDY_LIMITS.experiments),
    notices: z.array(z.string()),
    codedNotices: z.array(codedSchema).optional(),
  })
  .refine(
    ({ networks, experiments }) =>
      experiments.every(({ network }) => networks.some(({ name }) => name === network)),
    "an experiment names a network that the study lacks",
  )
  .refine(({ experiments }) => countCells(experiments) <= STUDY_LIMITS.cells, "it has too many cells");
export type PreparedStudy = z.infer<typeof preparedStudySchema>;

/** A study with its networks unpacked, ready to run. */
export interface Study extends PreparedStudy {
  networks: (PreparedStudy["networks"][number] & { dataset: Dataset })[];
}

export function openStudy(study: PreparedStudy): Study {
  const networks = study.networks.map((network) => ({ ...network, dataset: unpackDataset(network.packed) }));
  return { ...study, networks };
}

/** The study as it is stored and sent. */
export function closeStudy(study: Study): PreparedStudy {
  return { ...study, networks: study.networks.map(({ dataset, ...network }) => network) };
}

export function goalsOf({ budgets, until = [] }: Experiment): Goal[] {
  return [...budgets.map((budget) => ({ budget })), ...until.map((until) => ({ until }))];
}

/** A point is one goal with one seed. It has a cell for each method. */
/** A target, which is kept as a share, as the people or pairs that it stands for. */
export function countOfTarget(
  study: { networks: readonly { name: string; nodes: number }[] },
  experiment: Experiment,
  until: number,
): number {
  const { whole } = unitOf(modelNamed(experiment.settings.model), networkOf(study, experiment).nodes);
  // Twelve digits undo binary rounding.
  return Number((until * whole).toPrecision(12));
}

/** Such as "town-sis, gnna, budget 20, seed 1". */
export function describeCell(
  study: Parameters<typeof countOfTarget>[0],
  experiment: Experiment,
  { method, budget, until, seed }: Omit<CellOutcome, "result">,
): string {
  const goal = until === undefined ? `budget ${budget}` : `until ${countOfTarget(study, experiment, until)}`;
  return `${experiment.name}, ${method}, ${goal}, seed ${seed}`;
}

export function countPoints({ budgets, until = [], seeds }: Experiment): number {
  return (budgets.length + until.length) * seeds.length;
}

export function countCells(experiments: readonly Experiment[]): number {
  return experiments.reduce((count, each) => count + countPoints(each) * each.methods.length, 0);
}

/** The network that an experiment runs on. */
export function networkOf<Network extends { name: string }>(
  study: { readonly networks: readonly Network[] },
  experiment: Pick<Experiment, "network">,
): Network {
  const network = study.networks.find(({ name }) => name === experiment.network);
  if (network === undefined) throw new Error(`The study has no network named ${experiment.network}.`);
  return network;
}
