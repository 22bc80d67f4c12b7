// Gathers the cells of node columns, from a node table or a file's attributes, and types each column.

import { isMissing, isNumber, numbersOf, shareOf } from "@gnna/core/numeric/cell-values.ts";
import { type Message, message, quoted } from "@gnna/core/wording.ts";
import { checkLimit } from "../limits.ts";
import { addKnownColumns, type TypedColumns } from "./close-names.ts";

const UNIT = / ?[([](%|percent|years?|yrs?|y)[)\]]$| ?(%)$/;

export class NodeColumns {
  private readonly cells = new Map<string, string[]>();
  private readonly defaults = new Map<string, string>();
  private longest = 0;

  set(name: string, node: number, cell: string): void {
    const column = this.column(name);
    if (node >= this.longest) {
      this.longest = node + 1;
      checkLimit("cells", this.longest * this.cells.size);
    }
    while (column.length < node) column.push("");
    column[node] = cell;
  }

  get(name: string, node: number): string {
    return this.cells.get(name)?.[node] ?? "";
  }

  /** Takes the numbers, texts and booleans among an object's properties. */
  setAll(node: number, attributes: object, except: readonly string[] = []): void {
    for (const [name, value] of Object.entries(attributes)) {
      const isScalar = ["string", "number", "boolean", "bigint"].includes(typeof value);
      if (isScalar && !except.includes(name)) this.set(name, node, String(value));
    }
  }

  setDefault(name: string, cell: string): void {
    this.column(name);
    this.defaults.set(name, cell);
  }

  /** Removes a column and returns it, if it gives every node a text of its own. */
  takeIfDistinct(name: string, nodeCount: number): string[] | undefined {
    const column = this.cells.get(name);
    if (column?.length !== nodeCount || column.includes("") || new Set(column).size < nodeCount) return;
    this.cells.delete(name);
    return column;
  }

  /** Names become lower-case. A column is numeric when each of its cells is a number, yes, no or missing. */
  typed(nodeCount: number, likelyDecimalComma = false): TypedColumns {
    checkLimit("cells", nodeCount * this.cells.size);
    const typed: TypedColumns = { columns: new Map(), textColumns: new Map(), notices: [] };
    const uses = new Map<string, number>();
    for (const [title, given] of this.cells) {
      const fallback = this.defaults.get(title) ?? "";
      const cells = Array.from({ length: nodeCount }, (_, node) => given[node] || fallback);
      const spelt = title.normalize("NFKC").trim().toLowerCase();
      const plain = spelt.replace(UNIT, "") || spelt;
      uses.set(plain, (uses.get(plain) ?? 0) + 1);
      const name = uses.get(plain) === 1 ? plain : `${plain} #${uses.get(plain)}`;
      if (name !== plain)
        typed.notices.push(
          message`[column-renamed] Two node columns are named ${quoted({ plain })}. The later is now ${quoted({ name })}.`,
        );

      const parsed = numbersOf(cells, likelyDecimalComma);
      if ("values" in parsed) {
        const inPercent = /%|percent/.test(spelt.slice(plain.length));
        const share = (value: number, node: number) => (cells[node].includes("%") ? value : shareOf(value));
        typed.columns.set(name, inPercent ? parsed.values.map(share) : parsed.values);
      } else {
        typed.textColumns.set(name, cells);
        typed.notices.push(...almostNumericNotice(name, cells, cells[parsed.faultAt]));
      }
    }
    addKnownColumns(typed);
    return typed;
  }

  private column(name: string): string[] {
    const known = this.cells.get(name);
    if (known) return known;
    checkLimit("columns", this.cells.size + 1);
    checkLimit("cells", this.longest * (this.cells.size + 1));
    const column: string[] = [];
    this.cells.set(name, column);
    return column;
  }
}

function almostNumericNotice(name: string, cells: readonly string[], fault: string): Message[] {
  const sample = cells.slice(0, 1000).filter((cell) => !isMissing(cell));
  if (sample.filter(isNumber).length <= sample.length / 2) return [];
  const cause = isNumber(fault) ? "may have a decimal or a thousands comma" : "is not a number";
  return [
    message`[column-is-text] The node column ${quoted({ column: name })} is read as text: ${quoted({ fault })}
      ${{ cause }}.`,
  ];
}
