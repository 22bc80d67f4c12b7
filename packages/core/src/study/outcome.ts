// What running a study gives. It holds no times, so it is the same wherever the study ran.

import { z } from "zod";
import type { Message } from "../message.ts";
import { codedSchema } from "../message-schemas.ts";
import { estimateSchema } from "../numeric/estimate.ts";
import { coursesSchema } from "../problem/course.ts";
import { findingsSchema } from "../problem/findings.ts";
import { distinctNotices, type NoticeFields, noticeFields, type Spelling, spell } from "../spelling.ts";
import { cellResultSchema } from "./cell.ts";

const simulatedSchema = estimateSchema.extend({
  /** The share of samples that died out early. */
  diedOut: z.number().optional(),
  /** This plan less the plan of the baseline that simulated best, over the same draws. */
  difference: estimateSchema.extend({ baseline: z.string() }).optional(),
});

export const cellOutcomeSchema = z.strictObject({
  /** A cell has either a budget or a target. */
  budget: z.number().optional(),
  until: z.number().optional(),
  seed: z.int(),
  method: z.string(),
  result: cellResultSchema.optional(),
  simulated: simulatedSchema.optional(),
  /** Why the result or its simulation is missing. */
  error: z.string().optional(),
});
export type CellOutcome = z.infer<typeof cellOutcomeSchema>;

/** The objective on a grid of two weights: values[row][column] is at (x[column], y[row]). */
const surfaceSchema = z.strictObject({
  x: z.array(z.number()),
  y: z.array(z.number()),
  values: z.array(z.array(z.number())),
});
export type Surface = z.infer<typeof surfaceSchema>;

export const rivalSchema = z.object({
  method: z.string(),
  objective: z.number(),
  standardError: z.number(),
  /** The plan less this one, sample by sample. Below 0, the plan is better. */
  difference: estimateSchema,
});
export type Rival = z.infer<typeof rivalSchema>;

/** Plans that were made from a recording's earlier days, scored on its later ones. */
export const heldOutSchema = z.object({
  /** The days with contacts in each part. Both are 0 if one day was cut in two. */
  days: z.tuple([z.int(), z.int()]),
  unprotected: z.number(),
  /** The first plan of each budget is the one that the differences are from. */
  budgets: z.array(z.object({ budget: z.number(), plans: z.array(rivalSchema) })),
});
export type HeldOut = z.infer<typeof heldOutSchema>;

export const experimentOutcomeSchema = z.strictObject({
  /** The objective with an empty plan. */
  unprotected: z.number().optional(),
  /** By budget or target, then seed, then method. */
  cells: z.array(cellOutcomeSchema),
  surface: surfaceSchema.optional(),
  courses: coursesSchema.optional(),
  heldOut: heldOutSchema.optional(),
  /** Why `unprotected` or `surface` is missing. */
  errors: z.array(z.string()),
  /** What the run found out about the problem itself, such as that there is no epidemic. */
  notices: z.array(z.string()).optional(),
  codedNotices: z.array(codedSchema).optional(),
  reproduction: findingsSchema.shape.reproduction,
  /** The code that the plans rest on, where it is past version 1. */
  versions: z.record(z.string(), z.int()).optional(),
});
export type ExperimentOutcome = z.infer<typeof experimentOutcomeSchema>;

/** Its experiments are in the order of the prepared study's. */
export const studyOutcomeSchema = z.strictObject({ experiments: z.array(experimentOutcomeSchema) });
export type StudyOutcome = z.infer<typeof studyOutcomeSchema>;

/** Sorted, since the order in which they came depends on the machine. */
export function sortedNotices(notices: readonly Message[], spelling: Spelling = "keys"): NoticeFields {
  const sorted = distinctNotices(notices).sort((a, b) => (spell(a, spelling) < spell(b, spelling) ? -1 : 1));
  return noticeFields(sorted, spelling);
}
