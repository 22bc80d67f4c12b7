// The flags and help that come from the models' definitions.

import { NODE_BASELINES } from "@gnna/core/baselines/names.ts";
import { MODELS } from "@gnna/core/models/registry.ts";
import { modelsThat, PARAMETERS } from "@gnna/core/models/settings.ts";
import { wordsOf } from "@gnna/core/problem/parameters.ts";
import { isSampled, type Model } from "@gnna/core/problem/problem.ts";
import { simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { flagOf } from "@gnna/core/spelling.ts";
import { tuningOf } from "@gnna/core/walk/tuning.ts";
import { type Command, Option } from "commander";
import { number } from "./flag-values.ts";

export const MODEL_HELP = MODELS.map(({ name, words }) => `${name} (${words.summary})`).join(", ");

export const BASELINE_HELP = [
  ...NODE_BASELINES,
  ...MODELS.flatMap(({ name, rankings }: Model) =>
    Object.keys(rankings?.baselines ?? {}).map((method) => `${method} (${name})`),
  ),
].join(", ");

/** Such as "10000 for dismantling, 1000 for sis or sird". */
export function defaultIterationsHelp(): string {
  const counts = new Set(MODELS.map((model) => tuningOf(model).iterations));
  const phrase = (count: number) =>
    `${count} for ${modelsThat((model) => tuningOf(model).iterations === count)}`;
  return [...counts].map(phrase).join("; ");
}

export function addParameterFlags(
  command: Command,
  parameters: Partial<typeof PARAMETERS> = PARAMETERS,
): Command {
  for (const [name, schema] of Object.entries(parameters)) {
    const { description, valueName } = wordsOf(schema);
    const owners = modelsThat((model) => name in model.inputs.parameters.shape);
    const option = new Option(`${flagOf(name)} <${valueName}>`, `for ${owners}: ${description}`);
    command.addOption(schema.unwrap().type === "number" ? option.argParser(number) : option);
  }
  return command;
}

export function addSimulationFlags(command: Command): Command {
  for (const key of ["runs", "relaxationSteps", "samplingSteps", "replicas"] as const) {
    const schema = simulationSettingsSchema.shape[key];
    const owners = modelsThat(({ simulation }) => simulation?.settings.includes(key));
    const bySize = key === "runs" ? `, or by the network's size for ${modelsThat(isSampled)}` : "";
    const help = `for ${owners}: ${schema.description?.toLowerCase()} (default: ${schema.parse(undefined)}${bySize})`;
    command.option(`${flagOf(key)} <count>`, help, number);
  }
  return command;
}
