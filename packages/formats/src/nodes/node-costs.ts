import type { NetworkDraft } from "@gnna/core/network/build-network.ts";
import { isNumber } from "@gnna/core/numeric/cell-values.ts";
import { option, quote, quoted, quoteList, refusal, words } from "@gnna/core/wording.ts";
import { valueFault } from "../edges/amounts.ts";

type Columns = Pick<NetworkDraft, "ids" | "columns" | "textColumns">;

/** Refuses unless the node column, which keeps its lower-case name, gives every node a cost of 0 or more. */
export function checkNodeCosts(
  { ids, columns = new Map(), textColumns = new Map() }: Columns,
  column: string,
  lines: readonly number[] = [],
): void {
  const name = column.trim().toLowerCase();
  const values = columns.get(name);
  const texts = textColumns.get(name) ?? [];
  if (!values && texts.length === 0) {
    const names = [...columns.keys(), ...textColumns.keys()];
    const advice =
      names.length > 0
        ? `The node columns: ${quoteList(names, 20)}.`
        : words`Give one with ${option("nodes")}.`;
    throw refusal`[missing-column] There is no node column ${quoted({ column })} to read costs from. ${advice}`;
  }
  let node = values
    ? ids.findIndex((_, at) => !(values[at] >= 0 && Number.isFinite(values[at])))
    : texts.findIndex((cell) => !isNumber(cell));
  // A column of numbers is text when its commas read both ways.
  if (node < 0 && !values) node = texts.findIndex((cell) => cell.includes(","));
  if (node < 0) return;
  const place = lines[node] ? `Line ${lines[node]} (node ${quote(ids[node])})` : `Node ${quote(ids[node])}`;
  const cell = String((values ?? texts)[node]);
  throw valueFault(place, cell, "cost", name, "It must be a plain number, 0 or more.");
}
