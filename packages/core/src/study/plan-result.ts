// result.json: what `optimize` and `apply` found, and all that is needed to find it again.

import { z } from "zod";
import { codedSchema } from "../message-schemas.ts";
import { problemSettingsSchema } from "../models/settings.ts";
import { coursesSchema } from "../problem/course.ts";
import { curveSummarySchema } from "../problem/curve.ts";
import { findingsSchema } from "../problem/findings.ts";
import { historySchema } from "../walk/walk-result.ts";
import { heldOutSchema, rivalSchema } from "./outcome.ts";

export const RESULT_FORMAT = { format: "gnna-result", formatVersion: 1 } as const;

const amount = z.union([z.number(), z.string()]);

export const planResultSchema = z.object({
  format: z.literal(RESULT_FORMAT.format),
  formatVersion: z.literal(RESULT_FORMAT.formatVersion),
  gnnaVersion: z.string(),
  /** A hash of the network, its ids and the settings. Equal runs with equal versions have equal results. */
  run: z.string(),
  /** The code that the plan rests on, where it is past version 1. */
  versions: z.record(z.string(), z.int()).optional(),
  /** The plan's objective, as a share of all nodes, or for the pairs model of all pairs. */
  objective: z.number(),
  /** Where the objective is sampled: its standard error and 95% interval, and the fresh samples behind them. */
  standardError: z.number().optional(),
  interval: z.tuple([z.number(), z.number()]).optional(),
  runs: z.int().optional(),
  /** The number of nodes or edges in the plan. */
  size: z.int(),
  /** With `cost`: what the plan costs, and what all nodes or edges do. */
  cost: z.number().optional(),
  totalCost: z.number().optional(),
  /** With `order`: the objective after each item, and the sum of each item's cost times that. */
  curve: z.array(z.number()).optional(),
  area: z.number().optional(),
  /** With `order`: the plan's curve and then the baselines', as far as the same goal. */
  curves: z.array(curveSummarySchema.extend({ method: z.string() })).optional(),
  network: z.object({
    nodes: z.int(),
    edges: z.int(),
    /** The file and the reading options, when the network came from a file. */
    path: z.string().optional(),
    read: z.record(z.string(), z.unknown()).optional(),
    /** How the file was read, with its SHA-256. */
    reading: z.record(z.string(), z.unknown()).optional(),
  }),
  settings: z.object({
    ...problemSettingsSchema.shape,
    /** "refined", "gnna", a baseline's name, or "applied" for saved weights. */
    method: z.string(),
    budget: amount.optional(),
    until: amount.optional(),
    iterations: z.int().optional(),
    trials: z.int().optional(),
    layers: z.int().optional(),
    seed: z.int().optional(),
    effort: z.number().optional(),
    order: z.boolean().optional(),
    runs: z.int().optional(),
  }),
  /** The objective with no plan, and with as many of the highest-degree items. With `cost`, what those may cost. */
  comparison: z.object({ none: z.number(), degree: z.number(), budget: z.number().optional() }),
  /** Where the objective is sampled: baselines at the same budget, the best first, on the same outbreaks. */
  baselines: z.array(rivalSchema).optional(),
  courses: coursesSchema.optional(),
  reproduction: findingsSchema.shape.reproduction,
  heldOut: heldOutSchema.optional(),
  /** Each group's people and doses. If `isRule`, the doses are the plan, and `plan` is one random draw of them. */
  groups: z
    .object({
      column: z.string(),
      isRule: z.boolean(),
      rows: z.array(z.object({ group: z.string(), people: z.int(), doses: z.int() })),
      /** With a rule: the doses that each group gets from the plan for individuals. */
      individual: z.array(z.int()).optional(),
    })
    .optional(),
  /** The first stage of "refined", and all of "gnna". */
  walk: z
    .object({
      objective: z.number(),
      size: z.int(),
      cost: z.number().optional(),
      iterations: z.int().optional(),
      histories: z.array(historySchema),
    })
    .optional(),
  /** The weights of the best trial. They pick the walk's plan, which refinement then changes. */
  weights: z.array(z.number()).optional(),
  weightNames: z.array(z.string()).optional(),
  notices: z.array(z.string()),
  codedNotices: z.array(codedSchema).optional(),
  /** Node ids or pairs of them, the largest effect first, or with `order` in their order. */
  plan: z.union([z.array(z.string()), z.array(z.tuple([z.string(), z.string()]))]),
  /** For each item of the plan, how much the objective would rise if it alone were left out. */
  effects: z.array(z.number()),
});
export type PlanResult = z.infer<typeof planResultSchema>;
