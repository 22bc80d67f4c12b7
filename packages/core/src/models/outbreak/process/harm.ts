// What a case costs, by the setting `harm`.
import { option, words } from "../../../message.ts";
import type { NodeColumn } from "../../../problem/columns.ts";
import type { ProblemSettings } from "../../../problem/problem.ts";
import type { ModelWords } from "../../../problem/words.ts";
import { IFR, RISK } from "../../epidemic.ts";
import { outbreakSettings } from "../parameters.ts";

/** The column of each case's harm comes first. A dose's risk is a chance of death, so only deaths count it. */
export function harmColumns(settings: ProblemSettings): NodeColumn[] {
  const { harm = "cases" } = outbreakSettings(settings);
  if (harm === "cases") return [];
  if (harm === "deaths" || harm === IFR.name) return [IFR, RISK];
  const needed = words`a node table (${option("nodes")}) with the column ${{ column: harm }}, or else
    ${option("harm", "cases")} or deaths`;
  return [{ name: harm, bounds: { expected: "a number of 0 or more", least: 0 }, needed }];
}

export function harmWords(settings: ProblemSettings): Partial<ModelWords> {
  const [column] = harmColumns(settings);
  if (column === undefined) return {};
  if (column === IFR) return { objective: "Deaths", counted: "expected deaths" };
  return { objective: `Harm (${column.name})`, counted: `units of expected harm (${column.name})` };
}
