// How a model says which node columns it reads, and how their values are checked.

import type { Dataset, Network } from "../network/network.ts";
import { numbersOf } from "../numeric/cell-values.ts";
import { fact, type Hole, nodeFact, refusal, type Words, words } from "../wording.ts";
import { type Bounds, isWithin, PROBABILITY, YES_OR_NO } from "./bounds.ts";

/** A parameter of the same name stands in for a column, with one value for every node. */
export interface NodeColumn {
  readonly name: string;
  readonly bounds: Bounds;
  /** What an empty cell means. Without it, every node needs a value. */
  readonly blank?: number;
  /** Set if it says something about doses, and so nothing about edge plans. */
  readonly isAboutDoses?: boolean;
  /** Set if a model that reads it cannot do without: it ends the sentence "The model needs …". */
  readonly needed?: Words;
  /** Another column from which it is worked out, where the network lacks it. */
  readonly derivedFrom?: { readonly column: NodeColumn; convert(value: number): number };
}

export const ELIGIBLE: NodeColumn = { name: "eligible", bounds: YES_OR_NO, isAboutDoses: true };
export const IMMUNE: NodeColumn = { name: "immune", bounds: YES_OR_NO, blank: 0 };
export const EFFICACY: NodeColumn = { name: "efficacy", bounds: PROBABILITY, isAboutDoses: true };

/** A dataset, with ids and text columns where the caller has them to word errors with. */
export type ColumnSource = Dataset & Partial<Pick<Network, "ids" | "textColumns">>;

export function hasColumn(source: ColumnSource, name: string): boolean {
  return source.columns.has(name) || source.textColumns?.has(name) === true;
}

/** Whether the network lacks the column, but has the one that it can be worked out from. */
export function isDerived(source: ColumnSource, { name, derivedFrom }: NodeColumn): boolean {
  return derivedFrom !== undefined && !hasColumn(source, name) && hasColumn(source, derivedFrom.column.name);
}

/** A column's values, checked. Throws an InputError that names the node at fault. */
export function readColumn(source: ColumnSource, column: NodeColumn): Float64Array {
  const { name, bounds, blank, derivedFrom } = column;
  if (derivedFrom && isDerived(source, column)) {
    return readColumn(source, derivedFrom.column).map(derivedFrom.convert);
  }
  const refuse = (node: number, found: Hole) =>
    refusal`[bad-node-value] Node ${nodeFact(source.ids?.[node] ?? node)} has ${found}. It must be
      ${{ expected: bounds.expected }}.`;

  const values = source.columns.get(name);
  if (values) {
    return values.map((value, node) => {
      if (isWithin(bounds, value)) return value;
      if (!Number.isNaN(value)) throw refuse(node, words`${{ column: name }} ${{ value }}`);
      if (blank === undefined) throw refuse(node, words`no value for ${{ column: name }}`);
      return blank;
    });
  }
  const text = source.textColumns?.get(name);
  if (text) {
    const parsed = numbersOf(text);
    const node = "faultAt" in parsed ? parsed.faultAt : 0;
    throw refuse(node, words`${{ column: name }} ${fact({ value: text[node] }, JSON.stringify(text[node]))}`);
  }
  const known = [...source.columns.keys()].join(", ") || "none";
  throw refusal`[missing-column] There is no node column named ${{ column: name }}. Numeric node columns: ${known}.`;
}
