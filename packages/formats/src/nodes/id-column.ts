// Finds the column of a node table or a plan that holds the nodes' ids: the one that matches the network.
// Names only decide among columns that match, and two of equal priority that disagree are a refusal.

import { option, quote, refusal, words } from "@gnna/core/wording.ts";
import { isIdName, isMeasureName, isRowNumberName, nameKey } from "../table/column-names.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";

const MOST_CANDIDATES = 50;
const [NAMED, UNKNOWN, ROW_NUMBER] = [2, 1, 0];

interface Candidate {
  readonly column: number;
  readonly priority: number;
  /** The node that each row names, or -1. */
  readonly nodes: readonly number[];
  /** From 0 to 1. */
  readonly match: number;
}

/**
 * With `nodeCount`, a column matches by how many of the network's nodes it has, as a node table must have
 * them all. Without, by how many of its cells are nodes.
 */
export function findIdColumn(
  table: Table,
  find: (text: string) => number | undefined,
  nodeCount?: number,
): number | undefined {
  const { header = [], sample, comments } = table;
  // Netzschleuder's edges refer to "# index", whatever names the nodes have besides.
  if (header[0] === "index" && /^#\s*index\b/.test(comments.at(-1) ?? "")) return 0;

  const cellsOf = (column: number): string[] => sample.map((row) => row.cells[column] ?? "");
  const isDistinct = (column: number): boolean => new Set(cellsOf(column)).size > 0.9 * sample.length;
  const hasOwnId = header.some((name) => /^(id|node|nodeid)$/.test(nameKey(name)));
  const priorityOf = (name: string): number => {
    // Beside a column named id, an index numbers the rows and a label is for show, as in Gephi's tables.
    const isNamed = /^(index|label)$/.test(nameKey(name)) ? !hasOwnId : isIdName(name);
    return isNamed ? NAMED : isRowNumberName(name) ? ROW_NUMBER : UNKNOWN;
  };
  const columns = [...header.keys()]
    .filter((column) => isIdName(header[column]) || (column < MOST_CANDIDATES && isDistinct(column)))
    .filter((column) => !isMeasureName(header[column]))
    .sort((a, b) => priorityOf(header[b]) - priorityOf(header[a]))
    .slice(0, MOST_CANDIDATES);
  const matching = columns.filter((column) => cellsOf(column).some((cell) => find(cell) !== undefined));
  if (matching.length === 0) return columns[0];
  if (matching.length === 1 && matching[0] === columns[0]) return columns[0];

  const lists = matching.map((): number[] => []);
  table.scan((row) => {
    for (const [at, column] of matching.entries()) lists[at].push(find(row.cell(column)) ?? -1);
  });
  const candidates = lists.map((nodes, at): Candidate => {
    const match = nodeCount
      ? (new Set([-1, ...nodes]).size - 1) / nodeCount
      : shareWhere(nodes, (node) => node >= 0);
    return { column: matching[at], priority: priorityOf(header[matching[at]]), nodes, match };
  });
  // A row number that happens to match must not stand in for an id column with a mistake in it.
  const near = candidates.filter(({ match }) => match > 0.5);
  const isOutranked = ({ column, priority }: Candidate): boolean =>
    near.some((other) => other.priority > priority) ||
    (nameKey(header[column]) === "index" &&
      near.some((other) => other.priority === NAMED && other.match < 1));
  const [best, ...others] = near.filter((one) => !isOutranked(one)).sort((a, b) => b.match - a.match);
  if (!best) return columns[0];
  const rival = others.find(
    ({ column, match, nodes }) =>
      match === 1 && isDistinct(column) && nodes.some((node, row) => node !== best.nodes[row]),
  );
  // Any small numbers beside a plan's ids are nodes too, so there only names make a rival.
  if (!rival || (!nodeCount && best.priority < NAMED)) return best.column;
  const names = [best, rival].map(({ column }) => quote(header[column]));
  throw refusal`[ambiguous-id-column] The columns ${names.join(" and ")} both hold ids of the network, and they
    differ. ${
      nodeCount
        ? words`Choose one with
    ${option("idColumn")}.`
        : 'Name the right one "node", and put it first.'
    }`;
}
