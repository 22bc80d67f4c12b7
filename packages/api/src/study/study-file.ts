// What a study file may say. docs/study.schema.json is made from this, and a test keeps the two in step.

import { PARAMETERS } from "@gnna/core/models/settings.ts";
import { numberSchema, POSITIVE_PROBABILITY } from "@gnna/core/problem/bounds.ts";
import { wordsOf } from "@gnna/core/problem/parameters.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import { STUDY_LIMITS } from "@gnna/core/study/prepared-study.ts";
import { readOptionsSchema } from "@gnna/formats/read-options.ts";
import { z } from "zod";
import { SETTINGS, SIMULATION_SETTINGS } from "../problem/options.ts";

export const STUDY_FILE_VERSION = 1;
export const STUDY_METHODS = [DEFAULTS.method, "degree"];

function oneOrMore<Item extends z.ZodType>(item: Item) {
  return z.union([item, z.array(item).min(1)]);
}

export function listOf<Item>(value: Item | Item[]): Item[] {
  return Array.isArray(value) ? value : [value];
}

const text = z.string().min(1);
const upperRate = numberSchema(POSITIVE_PROBABILITY).optional();

/** Each of a model's parameters may be a list, which makes an experiment for each value. */
const parameters: object = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, schema]) => [
    name,
    oneOrMore(schema.unwrap()).optional().describe(wordsOf(schema).description),
  ]),
);

const surface = z.strictObject({
  weights: z.array(text).length(2).optional().describe("Two weights, such as [w1.1, w2.2]"),
  budget: SETTINGS.budget.optional().describe("Default: the middle one of the budgets"),
  span: z.number().positive().optional().describe("How far to go to each side of the best weights"),
  points: z.int().min(2).max(STUDY_LIMITS.surfaceSide).optional().describe("Grid points along each side"),
});

/** These hold for the whole study, or for one entry of `models`, which then wins. */
const settings = z
  .strictObject({
    budgets: oneOrMore(SETTINGS.budget).describe(
      "Plan sizes: counts, or percentages of all nodes or edges. With cost, costs",
    ),
    until: oneOrMore(SETTINGS.until).describe(
      "Objectives to reach with the smallest plan: people, or percentages of all",
    ),
    methods: oneOrMore(SETTINGS.method).describe(
      "refined, gnna, a baseline, or column:NAME to rank by a node column",
    ),
    seeds: oneOrMore(SETTINGS.seed).describe("Each seed repeats every method at every budget"),
    iterations: SETTINGS.iterations.describe("Steps in each trial of the walk"),
    trials: SETTINGS.trials.describe("Independent walks, of which the best is kept"),
    layers: SETTINGS.layers.describe("Layers of the ansatz"),
    effort: SETTINGS.effort.describe("Multiplies the steps of refinement"),
    effects: z
      .boolean()
      .describe("Give each item of a plan with its effect and its features, as optimize does"),
    order: SETTINGS.order.describe("Make each plan a priority list, and give the area under its curve"),
    simulate: z
      .union([z.boolean(), z.strictObject(SIMULATION_SETTINGS)])
      .describe("Check the plans by Monte Carlo, where the model is random"),
    surface: z.union([z.boolean(), surface]).describe("Draw the objective over two of the walk's weights"),
  })
  .partial();

const network = z.strictObject({
  file: text.describe("The network file, from the study file's folder"),
  name: text.optional().describe("Default: the file's name without its endings"),
  ...readOptionsSchema.shape,
  largestComponent: z.boolean().optional().describe("Keep only the largest connected component"),
  drawRates: z
    .strictObject({ beta: upperRate, mu: upperRate, seed: SETTINGS.seed.optional() })
    .optional()
    .describe("Draw each node's rates uniformly from 0 up to these bounds"),
});
export type NetworkEntry = z.infer<typeof network>;

const model = z.strictObject({
  model: SETTINGS.model,
  target: SETTINGS.target.optional().describe("What a plan holds. Default: nodes"),
  ...parameters,
  features: oneOrMore(SETTINGS.feature).optional().describe("Further node columns for the ansatz to see"),
  cost: SETTINGS.cost
    .optional()
    .describe("What each item costs: a node column, an edge column for plans of edges, or degree"),
  networks: oneOrMore(text).optional().describe("The names of the networks to run on. Default: all"),
  ...settings.shape,
});
export type ModelEntry = z.infer<typeof model> & Readonly<Record<string, unknown>>;

export const studyFileSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(STUDY_FILE_VERSION).optional().describe("The version of this format"),
    title: text.optional().describe("Heads the report"),
    networks: oneOrMore(z.union([text, network]).meta({ id: "network" })).describe(
      "Network files, each a path or a set of keys",
    ),
    models: oneOrMore(z.union([SETTINGS.model, model]).meta({ id: "model" })).describe(
      "Each runs on every network, at every rate",
    ),
    ...settings.shape,
  })
  .meta({ title: "gnna study" });
export type StudyFile = z.infer<typeof studyFileSchema>;

export function studyJsonSchema(): object {
  return z.toJSONSchema(studyFileSchema, { io: "input", target: "draft-7" });
}
