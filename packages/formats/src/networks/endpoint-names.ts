// The names that people give the two endpoint columns of an edge list.
import {
  type ColumnPair,
  hintsAtNodes,
  isIdName,
  isMeasureName,
  NODE_WORDS,
  nameKey,
  stemOf,
} from "../table/column-names.ts";
import type { TableKind } from "../table/table-kind.ts";

const around = (words: string) => new RegExp(`^(${NODE_WORDS}){0,2}(${words})(${NODE_WORDS}){0,2}$`);
const numbered = (marks: string) => new RegExp(`^(${NODE_WORDS}){1,2}(${marks})(${NODE_WORDS})?$`);

// In order of trust. No id is likely to be called by one of these names.
const SURE_NAMES = [
  ["source|src", "target|tgt|trg|dst|dest|destination"],
  ["from", "to"],
  ["ego", "alter"],
  ["origin|orig", "destination|dest|target"],
  ["sender", "receiver|recipient"],
  ["infector", "infectee|infected"],
  ["quelle|von", "ziel|nach"],
  ["origen|origem|origine|fuente", "destino|destinazione|destination"],
].map((pair) => pair.map(around));

// These might be ids, as in the edge "node1 node2".
const LIKELY_NAMES = [
  ...[
    ["1", "2"],
    ["a", "b"],
    ["i", "j"],
    ["u", "v"],
    ["x", "y"],
    ["0", "1"],
  ].map((pair) => pair.map(numbered)),
  ...[
    ["i", "j"],
    ["u", "v"],
    ["tail", "head"],
    ["parent", "child"],
    ["caller", "callee"],
  ].map((pair) => pair.map(around)),
  [/^(start|first)(node|vertex|id)/, /^(end|second)(node|vertex|id)/],
];

// Not source and target, which Gephi and networkx write for undirected networks too.
const DIRECTED_NAMES = [
  ["source|src", "dst|dest|destination"],
  ["from|von", "to|nach"],
  ["origin|orig|origen|origem|origine", "destination|dest|target|destino|destinazione"],
  ["sender", "receiver|recipient"],
  ["caller", "callee"],
  ["seller|supplier", "buyer|customer"],
  ["infector", "infectee|infected"],
].map((pair) => pair.map(around));

export const namesDirection = (names: readonly string[]): boolean =>
  findPair(names, DIRECTED_NAMES) !== undefined;

const STOCK_NAMES =
  /^(a b|x y|[cnvx]1 [cnvx]2|[a-z]{3,}[12] [a-z]{3,}[12]|start end|left right|first second)$/;
const PARTNER_NAME = /^(contact|friend|partner|neighbou?r|peer|follower|other|item|alter)s?(id|name)?$/;

const INFECTOR_NAME =
  /^(infector|infectedby|infectedfrom|infectionsource|sourceofinfection|sourcecase|indexcase|parentcase|contactof|exposedby)(id|case|caseid)?$/;

export const isInfectorName = (name: string): boolean => INFECTOR_NAME.test(nameKey(name));
export const isPartnerName = (name: string): boolean => PARTNER_NAME.test(stemOf(name));

function findPair(names: readonly string[], pairs: readonly RegExp[][]): ColumnPair | undefined {
  const keys = names.map(nameKey);
  for (const [first, second] of pairs) {
    const a = keys.findIndex((key) => first.test(key));
    const b = keys.findIndex((key) => second.test(key));
    if (a >= 0 && b >= 0) return [a, b];
  }
}

/** A line list has each case's id, and further on its infector. */
function caseAndInfector(names: readonly string[]): ColumnPair | undefined {
  const ids = [...names.keys()].filter((column) => isIdName(names[column]));
  const own = ids.find((column) => /id$/.test(nameKey(names[column]))) ?? ids[0];
  const infector = names.findIndex(isInfectorName);
  return own < infector ? [own, infector] : undefined;
}

function likelyPair(names: readonly string[]): ColumnPair | undefined {
  // Anywhere else, w is a weight and t a time.
  const isLettered = /^(v w|s t)$/.test(names.slice(0, 2).map(nameKey).join(" "));
  return findPair(names, LIKELY_NAMES) ?? (isLettered ? [0, 1] : caseAndInfector(names));
}

export function namedEndpoints(names: readonly string[]): ColumnPair | undefined {
  return findPair(names, SURE_NAMES) ?? likelyPair(names);
}

/** The endpoints under names that are less sure, such as "a,b" or "person,friend". */
export function suggestedEndpoints(names: readonly string[]): ColumnPair | undefined {
  const isWord = (name: string) => isIdName(name) || isMeasureName(name) || isPartnerName(name);
  const firstTwo = names.slice(0, 2);
  const areNames =
    firstTwo.length === 2 && (firstTwo.every(isWord) || STOCK_NAMES.test(firstTwo.map(nameKey).join(" ")));
  return likelyPair(names) ?? (areNames ? [0, 1] : undefined);
}

export const EDGE_TABLE = {
  isHeader: (cells) => findPair(cells, SURE_NAMES) !== undefined,
  suggestiveColumns: (cells) =>
    suggestedEndpoints(cells) ??
    (cells.length > 1 && cells.slice(0, 2).every(hintsAtNodes) ? [0, 1] : undefined),
} satisfies TableKind;
