// study-result.json: a study's settings and all that its report is drawn from. The plans are in plans/.

import { z } from "zod";
import { codedSchema } from "../message-schemas.ts";
import { curveSummarySchema } from "../problem/curve.ts";
import { walkResultSchema } from "../walk/walk-result.ts";
import { cellOutcomeSchema, experimentOutcomeSchema } from "./outcome.ts";
import { describeCell, experimentSchema, networkSummarySchema } from "./prepared-study.ts";

export const STUDY_RESULT_FILE = "study-result.json";
export const STUDY_RESULT_FORMAT = { format: "gnna-study-result", formatVersion: 1 } as const;

const cellRecordSchema = cellOutcomeSchema.omit({ result: true }).extend({
  objective: z.number().optional(),
  /** The number of items in a plan for a target. */
  size: z.int().optional(),
  /** Where items have costs: what the plan costs. */
  cost: z.number().optional(),
  /** For a priority list. */
  curve: curveSummarySchema.optional(),
  /** The plan's file, from the study's folder. */
  plan: z
    .string()
    .regex(/^plans(\/[^./\\][^/\\]*){2}$/)
    .optional(),
  note: z.string().optional(),
  /** For a group rule, in the order of the groups' labels. */
  doses: z.array(z.int()).optional(),
  walk: walkResultSchema.omit({ plan: true }).optional(),
  /** How alike this plan and each baseline's are. Only plans that were searched for have it. */
  phi: z.array(z.strictObject({ baseline: z.string(), value: z.number() })).optional(),
  /** The share of each age group, or group of the settings, that the plan holds. Groups with no members are left out. */
  coverage: z.array(z.strictObject({ ages: z.string(), value: z.number() })).optional(),
});
export type CellRecord = z.infer<typeof cellRecordSchema>;

const experimentRecordSchema = experimentSchema.extend({
  outcome: experimentOutcomeSchema.extend({ cells: z.array(cellRecordSchema) }),
});
export type ExperimentRecord = z.infer<typeof experimentRecordSchema>;

export const studyResultSchema = z.object({
  format: z.literal(STUDY_RESULT_FORMAT.format),
  formatVersion: z.literal(STUDY_RESULT_FORMAT.formatVersion),
  gnnaVersion: z.string(),
  /** Always 1. Each experiment's outcome has the versions of its own code. */
  engineVersion: z.int(),
  title: z.string(),
  networks: z.array(networkSummarySchema),
  notices: z.array(z.string()),
  codedNotices: z.array(codedSchema).optional(),
  experiments: z.array(experimentRecordSchema).min(1),
});
export type StudyResult = z.infer<typeof studyResultSchema>;

/** One line for each thing that failed. */
export function failuresOf(result: StudyResult): string[] {
  return result.experiments.flatMap((experiment) => [
    ...experiment.outcome.cells.flatMap((cell) =>
      cell.error === undefined ? [] : [`${describeCell(result, experiment, cell)}: ${cell.error}`],
    ),
    ...experiment.outcome.errors.map((error) => `${experiment.name}: ${error}`),
  ]);
}
