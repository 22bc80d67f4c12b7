// People in groups, by a node column: roles, classes, departments or bands of age.

import { option, quoteList, refusal, words } from "../wording.ts";
import type { Dataset, Network } from "./network.ts";

export interface Groups {
  /** The column's name. */
  readonly name: string;
  readonly labels: string[];
  /** Each node's place in `labels`. */
  readonly groupOf: Float64Array;
}

const UNKNOWN = "(unknown)";
/** Numbers with more values than this are put in bands, and text with more is no usual grouping. */
const FEW_VALUES = 30;
/** Beyond this a rule is no simpler than a list of people. */
const MOST_GROUPS = 500;

/** Throws an InputError unless the column sorts people into groups. */
export function groupsOf(network: Network, name: string): Groups {
  const numbers = network.columns.get(name);
  const texts =
    network.textColumns.get(name)?.map((text) => text.trim() || UNKNOWN) ??
    (numbers && labelsOf(name, numbers));
  if (texts === undefined) {
    const known = [...network.textColumns.keys(), ...network.columns.keys()];
    const advice =
      known.length > 0
        ? `The node columns are ${quoteList(known)}.`
        : words`Give a node table (${option("nodes")}) that has it.`;
    throw refusal`[missing-column] There is no node column named ${{ column: name }} to group by. ${advice}`;
  }
  const firstWith = new Map(texts.map((text, node) => [text, node]));
  if (firstWith.size > MOST_GROUPS)
    throw refusal`[too-many-groups] The column ${{ column: name }} has ${{ size: firstWith.size }} different
      values, too many to plan in groups.`;
  const numberFor = (label: string) => numbers?.[firstWith.get(label) as number] ?? 0;
  const labels = [...firstWith.keys()].sort(
    (a, b) =>
      Number(a === UNKNOWN) - Number(b === UNKNOWN) || numberFor(a) - numberFor(b) || (a < b ? -1 : 1),
  );
  const places = new Map(labels.map((label, place) => [label, place]));
  return { name, labels, groupOf: Float64Array.from(texts, (text) => places.get(text) as number) };
}

/** The groups that a reader would expect a plan to be broken down by, if the network has any. */
export function usualGroups(network: Network): Groups | undefined {
  const isFew = ([, values]: [string, readonly string[]]) => {
    const { size } = new Set(values);
    return size > 1 && size <= Math.min(FEW_VALUES, values.length / 2);
  };
  const named = ["group", "class", "community", "age"].find((name) => network.columns.has(name));
  const name = [...network.textColumns].find(isFew)?.[0] ?? named;
  return name === undefined ? undefined : groupsOf(network, name);
}

/** Ages come in decades. Other numbers stand for themselves, or if they are many, in about ten round bands. */
function labelsOf(name: string, values: Float64Array): string[] {
  const known = values.filter((value) => !Number.isNaN(value));
  const distinct = new Set(known).size;
  const isWhole = known.every(Number.isInteger);
  // Whole numbers that many people share are codes, such as those of classes. The unknown are one more group.
  const areCodes = name !== "age" && isWhole && distinct <= Math.min(MOST_GROUPS - 1, known.length / 10);
  const span =
    known.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY) -
    known.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const unit = Number(`1e${(span / 10).toExponential().split("e")[1]}`);
  const width =
    name === "age" ? 10 : ([1, 2, 5, 10].find((times) => times * unit >= span / 10) as number) * unit;
  const round = (value: number) => Number(value.toPrecision(12));
  return Array.from(values, (value) => {
    if (Number.isNaN(value)) return UNKNOWN;
    if (areCodes || distinct <= (name === "age" ? 10 : FEW_VALUES)) return String(value);
    const from = Math.floor(round(value / width)) * width;
    return isWhole || name === "age"
      ? `${from}–${from + width - 1}`
      : `${round(from)} to ${round(from + width)}`;
  });
}

const codesName = (name: string) => `group of ${name}`;

/** Tasks see no text, so they get each node's group as a numeric column. */
export function withGroupCodes(network: Network, { name, groupOf }: Groups): Network {
  return { ...network, columns: new Map([...network.columns, [codesName(name), groupOf]]) };
}

export function groupsIn({ columns }: Dataset, { name, labels }: Omit<Groups, "groupOf">): Groups {
  const groupOf = columns.get(codesName(name));
  if (!groupOf?.every((group) => labels[group] !== undefined))
    throw new Error(`The network lacks the groups of ${name}.`);
  return { name, labels, groupOf };
}

/** How many of these nodes each group has. */
export function countByGroup({ labels, groupOf }: Groups, nodes: Iterable<number>): number[] {
  const counts = labels.map(() => 0);
  for (const node of nodes) counts[groupOf[node]]++;
  return counts;
}
