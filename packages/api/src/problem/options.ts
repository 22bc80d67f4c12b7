// The options of `optimize` and `evaluate`, checked once for the command and the library alike.

import { InputError } from "@gnna/core/input-error.ts";
import { MODEL_NAMES, PARAMETERS } from "@gnna/core/models/settings.ts";
import { numberSchema, wholeNumbers } from "@gnna/core/problem/bounds.ts";
import { amountSchema } from "@gnna/core/problem/budget.ts";
import { TARGETS } from "@gnna/core/problem/plan.ts";
import { simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { DEFAULTS, SEARCH_SETTINGS } from "@gnna/core/study/cell-defaults.ts";
import { z } from "zod";

function oneOf<const Names extends readonly [string, ...string[]]>(names: Names) {
  return z.enum(names, { error: `must be one of ${names.join(", ")}` });
}

export const costSchema = z
  .string({ error: 'must name a column, or be "degree"' })
  .trim()
  .toLowerCase()
  .min(1, { error: 'must name a column, or be "degree"' });
export const switchSchema = z.boolean({ error: "must be true or false" }).optional();

export const modelOptionsSchema = z.strictObject({
  model: oneOf(MODEL_NAMES),
  ...PARAMETERS,
  cost: costSchema.optional(),
  seed: numberSchema(wholeNumbers(0, Number.MAX_SAFE_INTEGER)).default(DEFAULTS.seed),
});

export const searchOptionsSchema = modelOptionsSchema.extend({
  target: oneOf(TARGETS).default("nodes"),
  budget: amountSchema.optional(),
  until: amountSchema.optional(),
  features: z.array(z.string().trim().toLowerCase()).optional(),
  method: z.string().default(DEFAULTS.method),
  iterations: SEARCH_SETTINGS.iterations.optional(),
  trials: SEARCH_SETTINGS.trials.default(DEFAULTS.trials),
  layers: SEARCH_SETTINGS.layers.default(DEFAULTS.layers),
  runs: simulationSettingsSchema.shape.runs.unwrap().optional(),
  effort: SEARCH_SETTINGS.effort.default(DEFAULTS.effort),
  order: switchSchema,
});
export type SearchOptions = z.infer<typeof searchOptionsSchema>;

/** Throws an InputError that names the first option at fault. */
export function parseOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(options, { reportInput: true });
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  if (issue.code === "unrecognized_keys") throw new InputError(`There is no option named ${issue.keys[0]}.`);
  const found = issue.input === undefined ? "" : `, not ${String(issue.input)}`;
  throw new InputError(`${issue.path.join(".") || "The options"} ${issue.message}${found}.`);
}

/** The keys of the schema, out of flags that also hold other things. */
export function optionsIn(flags: object, schema: z.ZodObject): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in schema.shape));
}
