// One edge a row, in a table of any layout. SNAP and KONECT say more about the network in comments.

import { countNotice, message, option, quote, refusal } from "@gnna/core/wording.ts";
import { edgeColumns, namedColumns } from "../edges/edge-columns.ts";
import { Collector, type Draft } from "../nodes/collector.ts";
import { lookalikeNotice } from "../nodes/id-spelling.ts";
import { mergeSpellings } from "../nodes/merge-spellings.ts";
import type { ReadRequest } from "../read-options.ts";
import { separatorName } from "../table/find-separator.ts";
import type { RowCursor } from "../table/row-cursor.ts";
import type { Table } from "../table/table.ts";
import { directionNotice } from "./direction.ts";
import { rowChecker } from "./edge-checks.ts";
import { findEndpoints } from "./endpoint-columns.ts";
import { checkFirstRow } from "./first-row.ts";
import { findLineList } from "./line-list.ts";
import type { Parsed } from "./network-reader.ts";
import { checkOneIdACell, checkShape } from "./packed-edges.ts";
import { checkOddIds } from "./placeholders.ts";
import { findRoleColumns } from "./role-columns.ts";
import { applyNodeCount, isSizeLine, mayBeSizeLine } from "./size-line.ts";

const KONECT = /^%\s*(sym|asym|bip)\b/;
const SAYS_DIRECTED = /^%\s*asym\b|^#\s*directed graph/i;

export function readEdgeList(table: Table, options: ReadRequest): Parsed {
  const { header, sample, comments } = table;
  if (sample.length === 0) throw refusal`[no-edges] There are no edges${header ? ", only a header" : ""}.`;
  const konect = comments.map((comment) => KONECT.exec(comment)?.[1]).find(Boolean);
  const columns = options.columns ?? (konect && !header ? [1, 2] : undefined);
  if (!columns) checkShape(table);
  const { ends, time, isByCustom } = findEndpoints(table, columns, namedColumns(table, options));
  const [a, b] = ends;
  checkOneIdACell(table, ends);
  const isTwoMode = options.bipartite === true || konect === "bip";
  const lineList = isTwoMode ? undefined : findLineList(table, ends, columns !== undefined);
  const checkRow = rowChecker(table, ends, columns !== undefined, lineList?.other);
  const roles = findRoleColumns(table, ends);
  const isNumbered = sample.every(({ cells }, at) => Number(cells[0]) - at === Number(sample[0].cells[0]));
  // What stands before the ends of a recording without a header is its time. KONECT has it last.
  const usualTime = konect ? 3 : Math.min(a, b) === 1 && !isNumbered ? 0 : undefined;
  const known = {
    time: time ?? (header ? undefined : usualTime),
    taken: [...roles.flatMap((role) => role.columns), time ?? -1],
  };
  const extras = edgeColumns(table, ends, known, options);

  const network = new Collector(options);
  const { nodes } = network;
  const nodeIn = isTwoMode
    ? (row: RowCursor, column: number) =>
        nodes.nodeOf(`${column === a ? "left" : "right"}:${row.cell(column)}`)
    : (row: RowCursor, column: number) => nodes.nodeAt(row.source, row.starts[column], row.ends[column]);
  let lone = 0;
  const addRow = (row: RowCursor) => {
    checkRow(row);
    if (lineList?.isNobody(row.cell(lineList.other))) {
      const node = nodeIn(row, lineList.own);
      for (const role of roles) role.add(row, ends.indexOf(lineList.own), node);
      lone++;
      return;
    }
    const first = nodeIn(row, a);
    const second = nodeIn(row, b);
    network.addEdge(first, second);
    extras.add(row);
    for (let at = 0; at < roles.length; at++) {
      roles[at].add(row, 0, first);
      roles[at].add(row, 1, second);
    }
  };

  const [top] = sample;
  const isTopOpen = !header && options.header === undefined && !konect && table.counts.length === 0;
  const heldBack = isTopOpen && mayBeSizeLine(top) ? top.line : 0;
  table.scan((row) => {
    if (row.line !== heldBack) addRow(row);
  });
  let nodeCount = table.counts.at(0);
  if (heldBack && isSizeLine(top, table.width, network)) nodeCount = Number(top.cells[0]);
  else if (heldBack) table.scan(addRow, 1);
  else if (header && mayBeSizeLine({ ...top, cells: header }) && header[0] !== "0")
    nodeCount = Number(header[0]);
  if (nodeCount !== undefined) applyNodeCount(nodeCount, network);

  if (!nodes.allSmallNumbers && !isTwoMode)
    network.notices.push(...checkOddIds(table, ends, nodes.ids, options.hasNodeTable));
  if (isTwoMode)
    network.notices.push(
      message`[two-mode] The network is two-mode. Ids get left: or right: in front, to keep the sides apart.`,
    );
  if (time !== undefined && options.timeColumn === undefined) {
    network.notices.push(
      message`[ends-guessed] Column ${{ column: time + 1 }} holds times, so the ends are columns ${a + 1} and
        ${b + 1}. To use when and how often people met, say ${option("timeColumn")} ${{ column: time + 1 }}
        ${option("edgeWeight", "count")}.`,
    );
  }
  if (isByCustom) {
    network.notices.push(
      message`[ends-guessed] Columns ${a + 1} and ${b + 1} are read as the ends because they come first. For
        others, say ${option("columns")}.`,
    );
  }
  const nobody = `Rows with nobody under ${quote(header?.[lineList?.other ?? 0] ?? "")}`;
  network.notices.push(
    ...table.notices,
    ...countNotice("lone-nodes", nobody, lone, "each is a node without that edge"),
  );
  const textColumns = new Map(roles.flatMap((role) => role.finish(network)));
  network.directed = comments.some((comment) => SAYS_DIRECTED.test(comment))
    ? network.edgeCount
    : extras.directed;
  let draft: Draft = { ...network.draft([], extras.values()), textColumns };
  if (!nodes.allSmallNumbers) {
    if (isTopOpen && !isTwoMode) draft = checkFirstRow(table, draft);
    draft = mergeSpellings(draft);
    draft = { ...draft, notices: [...(draft.notices ?? []), ...lookalikeNotice(draft.ids)] };
  }
  if (header && !isTwoMode && network.directed === 0) {
    const dropped = directionNotice([header[a] ?? "", header[b] ?? ""], draft);
    draft = { ...draft, notices: [...(draft.notices ?? []), ...dropped] };
  }
  const layout = {
    format: "edgelist",
    separator: separatorName(table.separator),
    headerLine: table.headerLine,
    columns: [a, b].map((column) => ({ number: column + 1, name: header?.[column] })),
  };
  return { draft, layout };
}
