// A recording may name each person's role or class beside every contact. Those cells become a node column.
import { isMissing, isNumber, isTime } from "@gnna/core/numeric/cell-values.ts";
import { message, quote, quoted } from "@gnna/core/wording.ts";
import type { Collector } from "../nodes/collector.ts";
import { IdTable } from "../nodes/id-table.ts";
import { type ColumnPair, wordsOf } from "../table/column-names.ts";
import type { RowCursor } from "../table/row-cursor.ts";
import type { Table } from "../table/table.ts";

const MARKS = ["1 2", "a b", "i j", "u v", "x y", "from to", "source target", "ego alter"].map((pair) =>
  pair.split(" "),
);
const GROUP_NAME = /role|class|group|department|dept|status|ward|team|household/;
const MOST_COLUMNS = 50;

export class RoleColumn {
  private readonly roles = new IdTable();
  private readonly roleOf: number[] = [];
  private conflict = "";

  constructor(
    readonly name: string,
    readonly columns: ColumnPair,
  ) {}

  /** `end` is 0 or 1. */
  add(row: RowCursor, end: number, node: number): void {
    const column = this.columns[end];
    if (this.conflict || row.isEmpty(column)) return;
    const role = this.roles.nodeAt(row.source, row.starts[column], row.ends[column]);
    while (this.roleOf.length <= node) this.roleOf.push(-1);
    const known = this.roleOf[node];
    if (known === role || isMissing(this.roles.ids[role])) return;
    if (known < 0) this.roleOf[node] = role;
    else
      this.conflict = `line ${row.line} has ${quote(row.cell(column))} for a node that had ${quote(this.roles.ids[known])}`;
  }

  /** Nothing if a node has two roles: then the cells describe the contact. */
  finish(network: Collector): [string, string[]][] {
    const where = `Columns ${this.columns[0] + 1} and ${this.columns[1] + 1}`;
    network.notices.push(
      this.conflict
        ? message`[columns-ignored] ${where} are ignored, and make no node column: ${{ conflict: this.conflict }}.`
        : message`[node-column-from-edges] ${where} are read as the node column ${quoted({ column: this.name })}.`,
    );
    const cells = network.nodes.ids.map((_, node) => this.roles.ids[this.roleOf[node]] ?? "");
    return this.conflict ? [] : [[this.name, cells]];
  }
}

/** Under a header, columns named like role_a and role_b. Without one, two columns of text after the ends. */
export function findRoleColumns({ header, sample, width }: Table, ends: ColumnPair): RoleColumn[] {
  const holdsText = (column: number): boolean =>
    sample.some(({ cells: { [column]: cell = "" } }) => !isMissing(cell) && !isNumber(cell) && !isTime(cell));
  if (!header) {
    const columns: ColumnPair = ends[0] < ends[1] ? [ends[1] + 1, ends[1] + 2] : [ends[0] + 2, ends[0] + 1];
    const fits = Math.abs(ends[0] - ends[1]) === 1 && Math.max(...columns) === width - 1;
    return fits && columns.every(holdsText) ? [new RoleColumn("role", columns)] : [];
  }
  // SocioPatterns writes Si and Sj for a status, and Ci and Cj for a class.
  const names = header
    .slice(0, MOST_COLUMNS)
    .map((name) => wordsOf(name.replace(/^[A-Z]([ij])$/, "role $1")));
  const endWords = ends.toSorted((a, b) => a - b).map((column) => names[column]?.[0]);
  const found = new Map<string, RoleColumn>();
  for (const [first, second] of [...MARKS, endWords]) {
    const stems = (mark?: string): string[] =>
      names.map((words, column) =>
        mark && words.includes(mark) && !ends.includes(column)
          ? words.filter((word) => word !== mark).join("_")
          : "",
      );
    for (const [a, name] of stems(first).entries()) {
      const b = stems(second).indexOf(name);
      if (name === "" || b < 0 || a === b || !(GROUP_NAME.test(name) || (holdsText(a) && holdsText(b))))
        continue;
      found.set(name, new RoleColumn(name, ends[0] < ends[1] ? [a, b] : [b, a]));
    }
  }
  return [...found.values()];
}
