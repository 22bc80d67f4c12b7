// How a problem is described. Flags, library options and the keys of a study file are all checked by these.

import { NODE_BASELINES } from "@gnna/core/baselines/names.ts";
import { MODEL_NAMES, PARAMETERS } from "@gnna/core/models/settings.ts";
import { numberSchema, wholeNumbers } from "@gnna/core/problem/bounds.ts";
import { amountSchema } from "@gnna/core/problem/budget.ts";
import { TARGETS } from "@gnna/core/problem/plan.ts";
import { type SimulationSettings, simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { DEFAULTS, SEARCH_SETTINGS } from "@gnna/core/study/cell-defaults.ts";
import { joinWords, option, refusal, words } from "@gnna/core/wording.ts";
import { z } from "zod";

function oneOf<const Names extends readonly [string, ...string[]]>(names: Names) {
  return z.enum(names, { error: `must be one of ${names.join(", ")}` });
}

const COST_DEMAND = { error: 'must name a column, or be "degree"' };
export const switchSchema = z.boolean({ error: "must be true or false" });

/** One value of each setting, beside the models' PARAMETERS. A study takes lists of some. */
export const SETTINGS = {
  model: oneOf(MODEL_NAMES),
  target: oneOf(TARGETS),
  cost: z.string(COST_DEMAND).trim().toLowerCase().min(1, COST_DEMAND),
  feature: z.string().trim().toLowerCase().min(1, { error: "must name a node column" }),
  budget: amountSchema,
  until: amountSchema,
  method: z
    .string()
    .min(1, { error: "must name a method" })
    .meta({ examples: ["refined", "gnna", ...NODE_BASELINES, "reach", "strength", "ifr", "column:age"] }),
  seed: numberSchema(wholeNumbers(0, Number.MAX_SAFE_INTEGER)),
  ...SEARCH_SETTINGS,
  order: switchSchema,
};

/** It keeps its help, but a setting that was given in vain can then be told from one that was left out. */
function withoutDefault(schema: z.ZodDefault<z.ZodNumber>) {
  return schema
    .unwrap()
    .optional()
    .meta({ default: schema.parse(undefined), description: schema.description });
}

export const SIMULATION_SETTINGS = Object.fromEntries(
  Object.entries(simulationSettingsSchema.shape).map(([name, schema]) => [name, withoutDefault(schema)]),
) as Record<keyof SimulationSettings, z.ZodOptional<z.ZodNumber>>;

export const modelOptionsSchema = z.strictObject({
  model: SETTINGS.model,
  ...PARAMETERS,
  cost: SETTINGS.cost.optional(),
  seed: SETTINGS.seed.default(DEFAULTS.seed),
});

export const searchOptionsSchema = modelOptionsSchema.extend({
  target: SETTINGS.target.default("nodes"),
  budget: SETTINGS.budget.optional(),
  until: SETTINGS.until.optional(),
  features: z.array(SETTINGS.feature).optional(),
  method: SETTINGS.method.default(DEFAULTS.method),
  iterations: SETTINGS.iterations.optional(),
  trials: SETTINGS.trials.default(DEFAULTS.trials),
  layers: SETTINGS.layers.default(DEFAULTS.layers),
  runs: SIMULATION_SETTINGS.runs,
  effort: SETTINGS.effort.default(DEFAULTS.effort),
  order: SETTINGS.order.optional(),
});

/** Throws an InputError that names the first option at fault. */
export function parseOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(options, { reportInput: true });
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  if (issue.code === "unrecognized_keys")
    throw refusal`[unknown-option] There is no option named ${{ name: issue.keys[0] }}.`;
  const found = issue.input === undefined ? "" : words`, not ${{ value: String(issue.input) }}`;
  const [name, ...inside] = issue.path.map(String);
  const subject = name ? joinWords([option(name), ...inside], ".") : "The options";
  throw refusal`[bad-option] ${subject} ${{ demand: issue.message }}${found}.`;
}

/** The checked options, without those that only have their default. */
export function givenOf<Checked extends object>(checked: Checked, options: object): Partial<Checked> {
  const isGiven = (name: string) => (options as Record<string, unknown>)[name] !== undefined;
  return Object.fromEntries(Object.entries(checked).filter(([name]) => isGiven(name))) as Partial<Checked>;
}

/** The keys of the schema, out of flags that also hold other things. */
export function optionsIn(flags: object, schema: z.ZodObject): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in schema.shape));
}
