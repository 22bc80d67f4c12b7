import { type RateSettings, withDrawnRates } from "@gnna/core/generate/rates.ts";
import { message, option, refusal } from "@gnna/core/wording.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { formatCsv } from "@gnna/formats/write-csv.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { sourceOf } from "../files/load-network.ts";
import { checkOutputs, writeOutputs } from "../files/output-files.ts";
import type { OutputFlags } from "../flags/plan-flags.ts";
import { readOptionsOf, unusedFlagNotices } from "../flags/read-flags.ts";
import { printNotices, printOutput } from "../terminal/format.ts";

interface Flags extends ReadOptions, RateSettings, OutputFlags {
  readonly out: string;
}

/** Writes a node table with drawn rates. It keeps the network's other columns, so one table serves. */
export async function generateRates(path: string, flags: Flags): Promise<void> {
  const drawn = (["beta", "mu"] as const).filter((name) => flags[name] !== undefined);
  if (drawn.length === 0)
    throw refusal`[missing-rate] Give the upper bound of a rate to draw: ${option("beta")}, ${option("mu")} or both.`;
  await checkOutputs([flags.out], flags.force);
  const network = await sourceOf(path, readOptionsOf(flags)).network();
  const replaced = drawn.filter((name) => network.columns.has(name) || network.textColumns.has(name));
  printNotices([
    ...network.notices,
    ...unusedFlagNotices(
      flags,
      ["edgeWeight", "timeColumn", "timeUnit", "dateOrder"],
      "the rates do not depend on the edges",
    ),
    ...replaced.map((name) => message`[column-replaced] The node column ${{ column: name }} is drawn anew.`),
  ]);

  const { ids, columns, textColumns } = withDrawnRates(network, flags);
  const kept = [...columns, ...textColumns];
  const header = ["id", ...kept.map(([name]) => (name === "id" ? "id #2" : name))];
  const rows = ids.map((id, node) => [id, ...kept.map(([, values]) => values[node])]);
  writeOutputs([flags.out, formatCsv(header, rows)]);
  printOutput(
    flags,
    { kind: "rates", nodes: ids.length, seed: flags.seed, files: { nodes: flags.out } },
    `Drew ${drawn.join(" and ")} for ${formatCount(ids.length)} nodes.\nUse it as: ${path} --nodes ${flags.out}`,
  );
}
