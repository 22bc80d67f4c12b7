// Joins a node table to a network: one row a node, every node in it, and any further row an isolated node.

import { type Message, message, option, within, words } from "@gnna/core/message.ts";
import type { NetworkDraft } from "@gnna/core/network/build-network.ts";
import { isNumber } from "@gnna/core/numeric/cell-values.ts";
import { countNotice, formatCount, quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { unguardFormula } from "../formula-guard.ts";
import { checkLimit } from "../limits.ts";
import { findColumn, isIdName, isMeasureName, isRowNumberName } from "../table/column-names.ts";
import { separatorName } from "../table/find-separator.ts";
import { openTable, type Table } from "../table/table.ts";
import type { TableKind } from "../table/table-kind.ts";
import { findIdColumn } from "./id-column.ts";
import { NodeFinder, nearMiss, tidied, wholeNumberIn } from "./id-spelling.ts";
import { NodeColumns } from "./node-columns.ts";

interface NodeTable {
  /** The network's ids, then those that only the table has. */
  readonly ids: readonly string[];
  readonly columns: ReadonlyMap<string, Float64Array>;
  readonly textColumns: ReadonlyMap<string, readonly string[]>;
  readonly idColumn: string;
  /** The line of each node. */
  readonly lines: readonly number[];
  readonly notices: readonly Message[];
}

export function readNodeTable(
  text: Text,
  networkIds: readonly string[],
  idColumn?: string | number,
): NodeTable {
  const finder = new NodeFinder(networkIds);
  const isId = (id: string) => finder.find(id) !== undefined;
  const table = openTable(text, nodeTableKind(isId));
  const header = [...(table.header ?? standInHeader(table, isId, idColumn !== undefined))];
  const { headerWidth = header.length } = table;
  checkLimit("columns", header.length);
  if (table.sample.length === 0) throw refusal`[no-nodes] The node table has a header but no rows.`;
  const idAt =
    idColumn !== undefined
      ? findColumn(idColumn, table.header, header.length)
      : table.header
        ? findIdColumn(table, (id) => finder.find(id), networkIds.length)
        : 0;
  if (!table.header && idAt) header.splice(idAt, 0, ...header.splice(0, 1));
  if (idAt === undefined)
    throw refusal`[no-id-column] No column holds node ids: ${quoted({ header })}. Name one "id", or choose it
      with ${option("idColumn")}.`;
  const kept = [...header.keys()].filter((column) => column !== idAt && !isRowNumberName(header[column]));

  // Trailing spaces keep two columns of one name apart until they are typed.
  const titles = kept.map(
    (column) => header[column] + " ".repeat(header.indexOf(header[column]) < column ? column : 0),
  );

  const ids = [...networkIds];
  const added = new Map<string, number>();
  const isolatedNode = (id: string) => {
    const usual = wholeNumberIn(id) ?? unguardFormula(id);
    if (!added.has(usual)) added.set(usual, ids.push(usual) - 1);
    checkLimit("nodes", ids.length);
    return added.get(usual) as number;
  };
  const columns = new NodeColumns();
  const lines: number[] = ids.map(() => 0);
  let repeats = 0;
  table.scan((row) => {
    if (row.used > headerWidth)
      throw refusal`[ragged-row] Line ${{ line: row.line }} has ${{ cells: row.used }} cells, but the header has
        ${{ columns: header.length }}. Quote any cell that holds the separator (${separatorName(table.separator)}).`;
    const id = row.cell(idAt);
    if (id.trim() === "")
      throw refusal`[missing-id] Line ${{ line: row.line }} has no id in the column ${quoted({ column: header[idAt] })}.`;
    const node = finder.find(id) ?? isolatedNode(tidied(id));
    if (lines[node] > 0) {
      const differing = kept.findIndex(
        (column, at) => columns.get(titles[at], node) !== row.cell(column).trim(),
      );
      if (differing >= 0)
        throw refusal`[conflicting-rows] Lines ${lines[node]} and ${{ line: row.line }} give node
          ${quoted({ node: id })} different values of ${quoted({ column: header[kept[differing]] })}.`;
      repeats++;
    }
    lines[node] = row.line;
    for (let at = 0; at < kept.length; at++) columns.set(titles[at], node, row.cell(kept[at]).trim());
  });
  checkComplete(ids, lines, networkIds.length, header[idAt]);

  const typed = columns.typed(ids.length, table.separator === ";");
  const notices = [
    ...text.notices,
    ...table.notices,
    ...(table.header
      ? []
      : [message`[columns-named] There is no header, so the columns are named ${quoted({ header })}.`]),
    ...((idAt > 0 || isRowNumberName(header[0])) && !isIdName(header[idAt]) && idColumn === undefined
      ? [
          message`[id-column-guessed] Ids are read from column ${{ column: idAt + 1 }}
            (${quoted({ otherColumn: header[idAt] })}). To choose another, set ${option("idColumn")}.`,
        ]
      : []),
    ...countNotice("repeated-rows", "Repeated rows merged", repeats),
    ...countNotice("isolated-nodes-added", "Nodes only in the table, added as isolated nodes", added.size),
    ...typed.notices,
  ];
  return { ...typed, ids, lines, idColumn: header[idAt], notices };
}

/** The table's columns take the place of the file's own columns of the same name. */
export function withNodeTable(draft: NetworkDraft, table: NodeTable, tableName: string): NetworkDraft {
  const inTable = (name: string) => table.columns.has(name) || table.textColumns.has(name);
  const own = [...(draft.columns ?? [])];
  const ownTexts = [...(draft.textColumns ?? [])];
  const replaced = [...own, ...ownTexts].map(([name]) => name).filter(inTable);
  const { ids } = table;
  const numbers = own
    .filter(([name]) => !inTable(name))
    .map(([name, values]) => [name, Float64Array.from(ids, (_, node) => values[node])] as const);
  const texts = ownTexts
    .filter(([name]) => !inTable(name))
    .map(([name, values]) => [name, ids.map((_, node) => values[node] ?? "")] as const);
  return {
    ...draft,
    ids,
    columns: new Map([...numbers, ...table.columns]),
    textColumns: new Map([...texts, ...table.textColumns]),
    notices: [
      ...(draft.notices ?? []),
      ...table.notices.map((notice) => within({ file: tableName }, notice)),
      ...(replaced.length > 0
        ? [message`[column-replaced] The node table replaces the network file's own ${quoted({ replaced })}.`]
        : []),
    ],
  };
}

/** Names for a table without a header, such as a recording's list of people and their departments. */
function standInHeader(
  { sample: [top, ...below], width }: Table,
  isId: (id: string) => boolean,
  isChosen: boolean,
): string[] {
  // A first row that no other resembles may be a header with unfamiliar names.
  const isRow =
    top?.cells.some((cell, column) => (column === 0 || isChosen) && isId(cell)) ||
    top?.cells.some((cell, column) => isNumber(cell) || below.some(({ cells }) => cells[column] === cell));
  if (!isRow)
    throw refusal`[missing-header] A node table needs a header row that names its columns, such as id,age,beta.`;
  checkLimit("columns", width);
  return Array.from({ length: width }, (_, column) => ["id", "group"][column] ?? `column ${column + 1}`);
}

function nodeTableKind(isId: (id: string) => boolean): TableKind {
  const isKnownName = (name: string) =>
    (isIdName(name) || isMeasureName(name) || name === "index") && !isId(name);
  return {
    isId,
    // One name is enough where the ids are the row names of pandas or R.
    isHeader: (cells) => cells.filter(isKnownName).length >= 2 || isMeasureName(cells.join("")),
    suggestiveColumns: (cells) => (cells.some(isKnownName) && !cells.some(isId) ? [] : undefined),
    isOneColumn: ([first]) => first !== undefined && /^"?(id|node|name)"?$/i.test(first.text),
  };
}

function checkComplete(
  ids: readonly string[],
  lines: readonly number[],
  inNetwork: number,
  idColumn: string,
): void {
  const lacking = ids.filter((_, node) => lines[node] === 0);
  if (lacking.length === 0) return;
  const others = lacking.length > 1 ? ` and ${formatCount(lacking.length - 1)} more` : "";
  const advice =
    nearMiss(lacking[0], ids.slice(inNetwork), "table") ||
    (lacking.length === inNetwork
      ? words` The column ${quoted({ column: idColumn })} holds none of the network's ids; ${option("idColumn")}
        chooses another.`
      : " Every node needs a row.");
  throw refusal`[node-not-in-table] The node table lacks node ${quoted({ node: lacking[0] })}${others}.${advice}`;
}
