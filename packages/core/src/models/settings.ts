// The settings of a problem, as the registered models define them.

import { z } from "zod";
import { type Grouping, groupingSchema, nodeListSchema, wordsOf } from "../problem/parameters.ts";
import { TARGETS } from "../problem/plan.ts";
import type { Model, ProblemSettings } from "../problem/problem.ts";
import type { ModelWords } from "../problem/words.ts";
import { refusal } from "../wording.ts";
import { MODELS } from "./registry.ts";

type Registered = (typeof MODELS)[number];
export type ModelName = Registered["name"];
type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export const MODEL_NAMES = MODELS.map(({ name }) => name) as [ModelName, ...ModelName[]];

/** The parameters of all models. Models that share a name share its schema. */
export const PARAMETERS: AllOf<Registered["inputs"]["parameters"]["shape"]> = Object.assign(
  {},
  ...MODELS.map(({ inputs }) => inputs.parameters.shape),
);
export type ModelParameters = z.input<z.ZodObject<typeof PARAMETERS>>;

/** The parameters whose text is looked up in a file or a column before a model gets it. */
export const LOADED_KINDS = new Map(
  Object.entries(PARAMETERS).flatMap(([name, schema]) => {
    const { loadsAs } = wordsOf(schema);
    return loadsAs ? [[name, loadsAs] as const] : [];
  }),
);

const loadedParameters: typeof PARAMETERS = Object.assign(
  { ...PARAMETERS },
  ...Array.from(LOADED_KINDS, ([name, kind]) => ({
    [name]: z
      .union([PARAMETERS[name as keyof ModelParameters], kind === "nodes" ? nodeListSchema : groupingSchema])
      .optional(),
  })),
);

export const problemSettingsSchema = z.strictObject({
  model: z.enum(MODEL_NAMES),
  target: z.enum(TARGETS),
  ...loadedParameters,
  features: z.array(z.string()).optional(),
  replay: z.boolean().optional(),
  cost: z.string().optional(),
});

export const problemSpecSchema = problemSettingsSchema.extend({
  dataset: z.string().regex(/^[0-9a-f]{64}$/),
});

export function modelNamed(name: string): Model {
  const model = MODELS.find((each) => each.name === name);
  if (model) return model;
  throw refusal`[unknown-model] There is no model named ${{ name }}. Choose one of: ${MODEL_NAMES.join(", ")}.`;
}

/** The groups that plans are made in, if the settings ask for that. */
export function groupingOf(settings: ProblemSettings): Grouping | undefined {
  const [name] =
    [...LOADED_KINDS].find(([key, kind]) => kind === "groups" && typeof settings[key] === "object") ?? [];
  return name === undefined ? undefined : (settings[name] as Grouping);
}

export function wordsFor(settings: ProblemSettings): ModelWords {
  const { words } = modelNamed(settings.model);
  return { ...words, ...words.forSettings?.(settings) };
}

/** The names of the models for which this holds, such as "sis or sird". */
export function modelsThat(holds: (model: Model) => unknown): string {
  const names = MODELS.filter((model) => holds(model)).map(({ name }) => name);
  return names.join(", ").replace(/, (?=[^,]*$)/, " or ");
}

/** The parameters that are set, but belong to other models. */
export function foreignParameters(model: Model, settings: object): string[] {
  return Object.entries(settings).flatMap(([name, value]) =>
    value !== undefined && name in PARAMETERS && !(name in model.inputs.parameters.shape) ? [name] : [],
  );
}

/** The parameters that were worked out from another of their alternatives, such as beta from R0. */
export function derivedParameters({ inputs }: Model, settings: Readonly<Record<string, unknown>>): string[] {
  return (inputs.alternatives ?? []).flatMap((group) =>
    group.filter((name) => settings[name] !== undefined).slice(1),
  );
}
