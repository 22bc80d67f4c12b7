// A plan may list everyone, with a column that says yes or no. Then only the rows marked yes are in it.
import type { Network } from "@gnna/core/network/network.ts";
import { answerOf, isMissing, isNumber } from "@gnna/core/numeric/cell-values.ts";
import { quote, quoted, refusal } from "@gnna/core/wording.ts";
import { isMeasureName, isRowNumberName, wordsOf } from "./table/column-names.ts";
import type { RowCursor } from "./table/row-cursor.ts";
import type { Table } from "./table/table.ts";

const MARK_WORD =
  /^(inplan|plan|planned|vaccinated?|vaccination|vaccine|vax|vaxx?ed|immuni[sz]ed?|removed?|cut|select(ed)?|chosen|picked|included?|targeted|treat(ed)?|doses?)$/;
const FILLER = /^(in|is|to|be|the|gets?|give|for|yes|no|y|n|0|1|true|false|flag|status)$/;
/** The columns of a plan that gnna wrote, whose other columns are features of the chosen items. */
const OWN_COLUMN = /^(effect|degree|objective)$/;
/** What a list of the chosen may well say about each of them. */
const TRAIT =
  /^(sex|gender|female|male|smoker|pregnant|diabetes|diabetic|elderly|child|adult|staff|hcw|role|ward|class|household|cluster|community|component|partition)$/;
const MOST_COLUMNS = 200;
const MOST_VALUES = 12;

export interface Marks {
  readonly name: string;
  isMarked(row: RowCursor): boolean;
}

/** Undefined when every row is in the plan. */
export function findMarks(table: Table, idColumns: readonly number[], network: Network): Marks | undefined {
  const { header } = table;
  const columns = [...Array(Math.min(header?.length ?? table.width, MOST_COLUMNS)).keys()].filter(
    (column) => !idColumns.includes(column) && !(column === 0 && header && isRowNumberName(header[0])),
  );
  const values = columns.map(() => new Set<string>());
  let rows = 0;
  table.scan((row) => {
    rows++;
    for (const [at, column] of columns.entries())
      if (values[at].size < MOST_VALUES) values[at].add(row.cell(column).trim());
  });
  const cellsOf = (column: number): string[] => [...values[columns.indexOf(column)]];
  const nameOf = (column: number): string =>
    header?.[column] ? quote(header[column]) : `column ${column + 1}`;
  const isYesOrNo = (column: number): boolean => cellsOf(column).every((cell) => markOf(cell) !== undefined);
  const saysNo = (column: number): boolean => cellsOf(column).some((cell) => markOf(cell) === 0);
  const isMixed = (column: number): boolean =>
    saysNo(column) && cellsOf(column).some((cell) => markOf(cell) === 1);
  const isPlanName = (column: number): boolean => {
    const words = wordsOf(header?.[column] ?? "");
    const isNegated = words.includes("no") && !words.includes("yes");
    return (
      words.some((word) => MARK_WORD.test(word)) &&
      words.every((word) => MARK_WORD.test(word) || FILLER.test(word)) &&
      !isNegated
    );
  };

  // Our own in_plan outranks a column such as "vaccinated" that came with the nodes.
  const own = columns.filter((column) => header?.[column] === "in_plan");
  const named = own.length > 0 ? own : columns.filter(isPlanName);
  const isOwnFile =
    own.length === 0 && header?.some((name) => OWN_COLUMN.test(name)) && /^(node|source)$/.test(header[0]);
  const listsAll = rows >= (idColumns.length === 2 ? network.graph.edgeCount : network.graph.nodeCount);
  if (isOwnFile && !listsAll) return;
  const marking = header
    ? named.filter(saysNo)
    : columns.filter(
        (column) =>
          isYesOrNo(column) && cellsOf(column).some((cell) => !isNumber(cell) && answerOf(cell) === 0),
      );
  if (marking.length > 1)
    throw refusal`[ambiguous-plan-column] Both ${nameOf(marking[0])} and ${nameOf(marking[1])} may say who is in
      the plan. Name the right one in_plan.`;
  if (marking.length === 1) return marksIn(marking[0], nameOf(marking[0]));

  const describesItem = (column: number): boolean => {
    const name = header?.[column]?.toLowerCase() ?? "";
    return (
      isMeasureName(name) ||
      network.columns.has(name) ||
      network.textColumns.has(name) ||
      wordsOf(name).some((word) => TRAIT.test(word))
    );
  };
  const doubtful = columns.find(
    (column) =>
      !describesItem(column) &&
      ((isYesOrNo(column) && isMixed(column)) || (listsAll && rows > 2 && cellsOf(column).length === 2)),
  );
  if (doubtful === undefined || named.length > 0 || isOwnFile) return;
  throw refusal`[ambiguous-plan-column] It is unclear whether ${nameOf(doubtful)} says who is in the plan. If it
    does, name it in_plan and write yes or no. If every row is in the plan, delete that column.`;
}

/** 1 for yes or a tick, and 0 for no or an empty cell. */
function markOf(cell: string): number | undefined {
  if (/^([x✓✔]|1([.,]0+)?)$/i.test(cell)) return 1;
  return isMissing(cell) || /^0([.,]0+)?$/.test(cell) ? 0 : answerOf(cell);
}

function marksIn(column: number, name: string): Marks {
  const isMarked = (row: RowCursor): boolean => {
    const mark = markOf(row.cell(column).trim());
    if (mark !== undefined) return mark === 1;
    throw refusal`[not-yes-or-no] Line ${{ line: row.line }} has ${quoted({ cell: row.cell(column) })} under
      ${{ name }}. It must be yes or no.`;
  };
  return { name, isMarked };
}
