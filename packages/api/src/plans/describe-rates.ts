// What `inspect` says about given rates: the R0 of a beta, or the beta of an R0.

import { resolveProblem } from "@gnna/core/models/create-problem.ts";
import { outbreak } from "@gnna/core/models/outbreak/model.ts";
import { outbreakSettings, TRANSMISSION_PARAMETERS } from "@gnna/core/models/outbreak/parameters.ts";
import { recordedProcessOf } from "@gnna/core/models/outbreak/process/compile.ts";
import {
  reproductionNumber,
  withNobodyImmune,
} from "@gnna/core/models/outbreak/process/reproduction-number.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { z } from "zod";
import { optionsIn, parseOptions } from "../problem/options.ts";

const ratesSchema = z.strictObject(TRANSMISSION_PARAMETERS);
export type DescribedRates = z.infer<typeof ratesSchema> & { readonly r0: number };

/** Undefined unless the flags give a rate, or the node columns give both. */
export function describeRates(network: Network, flags: object): DescribedRates | undefined {
  const given = parseOptions(ratesSchema, optionsIn(flags, ratesSchema));
  const isValid = (name: "beta" | "mu") =>
    network.columns.get(name)?.every((rate) => ratesSchema.shape[name].safeParse(rate).success);
  if (Object.keys(given).length === 0 && !(isValid("beta") && isValid("mu"))) return undefined;
  // Columns about doses have no bearing on R0, and a fault in one should not stop an inspection.
  const columns = new Map([...network.columns].filter(([name]) => ["beta", "mu", "immune"].includes(name)));
  const dataset = { ...network, columns, textColumns: new Map() };
  const problem = resolveProblem(dataset, { model: outbreak.name, target: "nodes", ...given });
  const process = recordedProcessOf(problem);
  const { beta, hazard } = outbreakSettings(problem.settings);
  return {
    ...given,
    beta,
    hazard,
    r0: given.r0 ?? reproductionNumber(withNobodyImmune(process)),
    ...(problem.immune.includes(1) && { rEffective: given.rEffective ?? reproductionNumber(process) }),
  };
}
