// A plan is a table of nodes, or of the two ends of edges. Its header is optional.

import { findEdge } from "@gnna/core/network/graph.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Plan, Target } from "@gnna/core/problem/plan.ts";
import { countNotice, inFile, type Message, quoted, refusal, within, words } from "@gnna/core/wording.ts";
import { type InputFile, openText } from "./bytes/open-text.ts";
import { checkLimit } from "./limits.ts";
import { EDGE_TABLE, isPartnerName, namedEndpoints, suggestedEndpoints } from "./networks/endpoint-names.ts";
import { findIdColumn } from "./nodes/id-column.ts";
import { NodeFinder } from "./nodes/id-spelling.ts";
import { itemOf } from "./plan-ids.ts";
import { findMarks } from "./plan-marks.ts";
import { isIdName, isMeasureName, isRowNumberName, nameKey } from "./table/column-names.ts";
import { lowerHalf, shareWhere } from "./table/sample.ts";
import { openTable, type Table } from "./table/table.ts";
import type { TableKind } from "./table/table-kind.ts";

export interface ReadPlan {
  readonly target: Target;
  readonly plan: Plan;
  /** The same items, as the file lists them. */
  readonly order: Int32Array;
  readonly notices: Message[];
}

const PLAN_WORD = /^(vaccinated?|immuni[sz]ed?|removed?|selected|plan|targets?)$/;

/** `noun` is what messages call the file's content. */
export function readPlan(
  file: InputFile,
  network: Network,
  encoding?: string,
  noun = "plan",
): Promise<ReadPlan> {
  return inFile(file.name, async () => {
    const text = await openText(file.bytes, { encoding });
    const finder = new NodeFinder(network.ids);
    const isId = (id: string) => finder.find(id) !== undefined;
    const table = openTable(text, planKind(isId));
    if (table.counts.length > 0)
      throw refusal`[mixed-plan] The ${noun} mixes lines of one id with lines of several.`;
    const columns = planColumns(table, network, finder);
    const items = new Set<number>();
    const marks = findMarks(table, columns, network);
    let [rows, unmarked] = [0, 0];
    table.scan((row) => {
      if (marks && !marks.isMarked(row)) {
        unmarked++;
        return;
      }
      const ids = columns.map((column) => row.cell(column));
      if (ids.includes(""))
        throw refusal`[missing-id] Line ${{ line: row.line }} lacks an id: ${quoted({ text: row.text() })}.`;
      if (row.used > (table.headerWidth ?? table.width))
        throw refusal`[ragged-row] Line ${{ line: row.line }} has more cells than the others:
          ${quoted({ text: row.text() })}. A plan has one node or edge a line.`;
      const advice =
        rows++ === 0 && !table.header ? ' If this line is a header, make it "node" or "source,target".' : "";
      items.add(
        itemOf(
          network,
          ids,
          (id) => finder.find(id),
          words`Line ${{ line: row.line }} of the ${noun}`,
          advice,
        ),
      );
    });
    const notices = [
      ...text.notices,
      ...table.notices,
      ...countNotice(
        "rows-not-in-plan",
        `Rows left out, which do not say yes under ${marks?.name}`,
        unmarked,
      ),
      ...countNotice("repeated-rows", "Repeated rows merged", rows - items.size),
    ];
    return {
      target: columns.length === 2 ? "edges" : "nodes",
      plan: Int32Array.from(items).sort(),
      order: Int32Array.from(items),
      notices: notices.map((notice) => within({ file: file.name }, notice)),
    };
  });
}

function planKind(isId: (id: string) => boolean): TableKind {
  const isName = (cell = "") =>
    cell === "node" ||
    ((isIdName(cell) || PLAN_WORD.test(nameKey(cell)) || /^(x|V1)$/.test(cell)) && !isId(cell));
  const isEdgeHeader = (cells: readonly string[]) =>
    namedEndpoints(cells) !== undefined && (EDGE_TABLE.isHeader(cells) || !cells.some(isId));
  return {
    isId,
    isHeader: (cells) => isEdgeHeader(cells) || isName(cells[0]) || (!isId(cells[0]) && cells.some(isName)),
    isOneColumn: (lines) =>
      (lines.length > 0 &&
        /^"?\w+( id)?"?$/i.test(lines[0].text) &&
        isIdName(lines[0].text) &&
        !/s"?$/.test(lines[0].text)) ||
      shareWhere(lowerHalf(lines), ({ cells }) => isId(cells[0]) || isName(cells[0])) >= 0.5,
  };
}

function planColumns(table: Table, { graph }: Network, finder: NodeFinder): readonly number[] {
  const { header, sample, width } = table;
  const isId = (id = "") => finder.find(id) !== undefined;
  checkLimit("columns", header?.length ?? 0);

  if (header?.[0] === "node" && !isPartnerName(header[1] ?? "")) return [0];
  const named = header && namedEndpoints(header);
  if (named) return named;
  const isEdge = ({ cells }: { cells: readonly string[] }) =>
    isId(cells[0]) &&
    isId(cells[1]) &&
    findEdge(graph, finder.find(cells[0]) ?? 0, finder.find(cells[1]) ?? 0) >= 0;
  if (header) {
    const namesPair = suggestedEndpoints(header) !== undefined || !header.some(isIdName);
    const mayBeIds = header.slice(0, 2).every((name) => !isMeasureName(name) && !isRowNumberName(name));
    const mayBePair =
      namesPair &&
      mayBeIds &&
      shareWhere(sample, ({ cells }) => isId(cells[1])) >= 0.5 &&
      sample.some(isEdge);
    return mayBePair ? [0, 1] : [findIdColumn(table, (id) => finder.find(id)) ?? 0];
  }
  if (width > 2 && sample.length === 1 && sample[0].cells.every(isId))
    throw refusal`[several-nodes-in-row] Line ${{ line: sample[0].line }} lists several nodes. Put each on a
      line of its own.`;
  return shareWhere(sample, ({ cells }) => isId(cells[1])) >= 0.5 ? [0, 1] : [0];
}
