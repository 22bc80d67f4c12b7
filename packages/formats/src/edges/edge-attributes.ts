// Weights, times and costs in the formats whose edges have named attributes, or one value without a name.

import { isNumber } from "@gnna/core/numeric/cell-values.ts";
import { countNotice, type Hole, quoted, quoteList, refusal } from "@gnna/core/wording.ts";
import { bytesOf } from "#platform";
import type { ReadRequest } from "../read-options.ts";
import { isTimeName, nameKey } from "../table/column-names.ts";
import { Cells } from "./cells.ts";
import { countsRows, type EdgeValues, edgeValuesOf, type Role, wantedColumns } from "./edge-values.ts";
import { Occasions } from "./occasions.ts";

interface Wanted {
  readonly role: Role;
  readonly cells: Cells;
  /** The number of edges that have it. */
  given: number;
}

interface Attribute {
  readonly wanted: readonly Wanted[];
  readonly tellsTime: boolean;
  /** The number of edges on which it is a number. */
  numbers: number;
}

const MOST_ATTRIBUTES = 1000;
/** What people call the one value of a matrix entry or a Pajek line, which stands in its third column. */
const VALUE_NAME = /^(weights?|values?|3)$/;

export class EdgeAttributes {
  /** Set by the formats in which an edge without a weight has the weight 1. */
  weighsOneByDefault = false;

  private readonly wanted: Wanted[];
  private readonly attributes = new Map<string, Attribute>();
  private readonly occasions = new Occasions();
  private edges = 0;
  private defaulted = 0;

  constructor(
    private readonly request: ReadRequest,
    place?: (line: number) => Hole,
  ) {
    this.wanted = wantedColumns(request).map(([role, name]) => ({
      role,
      cells: new Cells(name, place),
      given: 0,
    }));
  }

  /** Call this or `addValue` once for every edge, or never. */
  add(fields: Iterable<readonly [string, unknown]>, line: number): void {
    const given = new Map<Wanted, string>();
    const times: string[] = [];
    for (const [name, value] of fields) {
      if (value === undefined || value === null) continue;
      const attribute = this.attribute(name);
      const cell =
        value instanceof Date ? (value.toJSON() ?? "") : typeof value === "object" ? "[…]" : String(value);
      if (typeof value === "number" || isNumber(cell)) attribute.numbers++;
      if (attribute.tellsTime) times.push(cell);
      for (const wanted of attribute.wanted) {
        if (!given.has(wanted) || name === wanted.cells.name) given.set(wanted, cell);
      }
    }
    this.edges++;
    if (this.wanted.length === 0) return;
    for (const time of times.sort()) this.occasions.mix(bytesOf(time));
    this.occasions.endRow();
    for (const wanted of this.wanted) {
      const isDefault = !given.has(wanted) && this.weighsOneByDefault && this.isValue(wanted);
      if (given.has(wanted)) wanted.given++;
      if (isDefault) this.defaulted++;
      wanted.cells.add(given.get(wanted) ?? (isDefault ? "1" : ""), line);
    }
  }

  /** `isTelling` is false for a value that only marks the edge, as the 1 in a matrix does. */
  addValue(value: string | number | undefined, line: number, isTelling = true): void {
    if (this.wanted.length === 0) {
      if (value !== undefined && isTelling) this.attribute("weight").numbers++;
      return;
    }
    const name = this.wanted.find((wanted) => this.isValue(wanted))?.cells.name ?? "weight";
    this.add([[name, value]], line);
  }

  values(): EdgeValues {
    const found = this.wanted.filter(({ role, cells, given }) => {
      if (given > 0 || countsRows(role, cells.name)) return given > 0;
      const names = [...this.attributes.keys()];
      const known = names.length > 0 ? `They have ${quoteList(names, 20)}.` : "They have no attributes.";
      throw refusal`[missing-column] The edges have no ${quoted({ name: cells.name })} to read a ${{ role }}
        from. ${known}`;
    });
    const unread = [...this.attributes]
      .filter(([, { wanted, numbers }]) => wanted.length === 0 && numbers > 0)
      .map(([name, { numbers }]) => [name, numbers] as const);
    const values = edgeValuesOf(
      {
        cells: Object.fromEntries(found.map(({ role, cells }) => [role, cells])),
        occasions: this.edges > 0 ? this.occasions.values : undefined,
        unread: new Map(unread),
      },
      this.request,
    );
    const defaults = countNotice(
      "default-weights",
      "Edges without a weight, read as 1 as the format says",
      this.defaulted,
    );
    return { ...values, notices: [...values.notices, ...defaults] };
  }

  private isValue({ cells }: Wanted): boolean {
    return VALUE_NAME.test(nameKey(cells.name));
  }

  private attribute(name: string): Attribute {
    const known = this.attributes.get(name);
    if (known) return known;
    const wanted = this.wanted.filter(({ cells }) => nameKey(cells.name) === nameKey(name));
    const tellsTime = isTimeName(name) || wanted.some(({ role }) => role === "time");
    const attribute = { wanted, tellsTime, numbers: 0 };
    if (this.attributes.size < MOST_ATTRIBUTES) this.attributes.set(name, attribute);
    return attribute;
  }
}
