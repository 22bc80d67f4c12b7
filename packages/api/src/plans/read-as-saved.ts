// Reads a network with the weights and times of a saved run, since those give its settings their meaning.

import { InputError } from "@gnna/core/input-error.ts";
import { modelNamed } from "@gnna/core/models/settings.ts";
import type { Network, Reading } from "@gnna/core/network/network.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { type Message, message, option, optionValues, refusal } from "@gnna/core/wording.ts";
import { type ReadOptions, readOptionsSchema } from "@gnna/formats/read-options.ts";
import { costsToRead } from "../problem/costs-to-read.ts";
import type { Source } from "../problem/source.ts";

/** Rates for one unit of weight. R0 has no unit, and is solved anew on each network. */
const RATES_PER_WEIGHT = ["beta", "hazard"];

/** `inherited` names the settings that come from the saved run. Resolves also to the read options that do. */
export async function readAsSaved(
  source: Source,
  saved: PlanResult,
  settings: PlanResult["settings"],
  inherited: readonly string[],
): Promise<{ network: Network; read: ReadOptions; notices: Message[] }> {
  const cost = costsToRead(settings, settings.target);
  if (!modelNamed(settings.model).inputs.takesContacts)
    return { network: await source.network({ cost }), read: {}, notices: [] };

  const { edgeWeight, timeColumn, timeUnit, dateOrder } = savedReadOptions(saved);
  const own = source.read ?? {};
  const rate = inherited.find((key) => RATES_PER_WEIGHT.includes(key));
  const notices: Message[] = [];
  if (
    rate &&
    own.edgeWeight !== undefined &&
    `${own.edgeWeight}`.toLowerCase() !== `${edgeWeight}`.toLowerCase()
  ) {
    const unit = edgeWeight === undefined ? "a network without weights" : option("edgeWeight", edgeWeight);
    notices.push(
      message`[inherited-rate] The inherited ${{ rate }} was meant for ${unit}. If
        ${{ edgeWeight: own.edgeWeight }} is in another unit, give ${option(rate)} or ${option("r0")}.`,
    );
  }

  const times =
    own.timeColumn === undefined || own.timeColumn === timeColumn ? { timeColumn, timeUnit, dateOrder } : {};
  // The new file may lack either. The times go first, as no rate rests on them.
  const choices = [{ edgeWeight, ...times }, { edgeWeight }, ...(rate ? [] : [times, {}])].map((options) =>
    Object.entries(options).filter(([key, value]) => value !== undefined && !(key in own)),
  );
  let fault: InputError | undefined;
  for (const choice of choices) {
    const read: ReadOptions = Object.fromEntries(choice);
    try {
      const network = await source.network({ ...read, cost });
      const lost = optionValues(Object.fromEntries(choices[0].filter(([key]) => !(key in read))));
      if (fault)
        notices.push(message`[not-inherited] This network is read without the saved run's ${lost}. ${fault}`);
      return { network, read, notices };
    } catch (error) {
      if (!(error instanceof InputError) || choices[0].length === 0) throw error;
      fault ??= error;
    }
  }
  // A fault of the file itself comes first.
  await source.network({ cost });
  throw refusal`[saved-weights-unreadable] The saved ${{ rate }} is for ${option("edgeWeight", edgeWeight)}.
    Give this network's ${option("edgeWeight")}, or ${option(rate ?? "beta")} or ${option("r0")}. ${fault ?? ""}`;
}

function savedReadOptions({ network }: PlanResult): ReadOptions {
  if (network.read) return readOptionsSchema.safeParse(network.read).data ?? {};
  // The library is given a network that has been read already.
  const { weight, time } = (network.reading ?? {}) as Partial<Reading>;
  const column = (name?: string) => name?.replace(/^column (?=\d+$)/, "");
  return {
    edgeWeight: weight && (column(weight.column ?? undefined) ?? "count"),
    timeColumn: column(time?.column),
    timeUnit: readOptionsSchema.shape.timeUnit.safeParse(time?.unit).data,
  };
}
