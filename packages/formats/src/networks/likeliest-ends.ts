// Finds the ends of edges among columns that no name marks. By custom they come first, or after a column of
// times. That reading stands unless a rival pair has more evidence, and then the file is refused.
import { message, option, quote, quoteList, words } from "@gnna/core/wording.ts";
import { Ambiguity, type Remedy } from "../ambiguity.ts";
import type { ColumnPair } from "../table/column-names.ts";
import type { Table } from "../table/table.ts";
import { FULL_BOND } from "./column-bond.ts";
import {
  ascends,
  countsRows,
  holdsDates,
  holdsFractions,
  holdsTicks,
  type Profile,
  profilesOf,
} from "./column-profiles.ts";
import { type Pair, pairsOf } from "./end-evidence.ts";
import { AS_LISTS, AS_LISTS_UNDER_HEADER, mayBeLists } from "./neighbour-rows.ts";

/** The bits that the custom is worth. Under a header, people feel freer to put the ends elsewhere. */
const [CUSTOM, CUSTOM_UNDER_HEADER] = [4, 1];
const MOST_REMEDIES = 3;

export interface Endpoints {
  readonly ends: ColumnPair;
  /** A column that was passed over because it holds times. */
  readonly time?: number;
  /** Whether another pair would do about as well, so that only their place speaks for these two. */
  readonly isByCustom?: boolean;
}

export function likeliestEnds(table: Table, columns: readonly number[]): Endpoints {
  const { header, sample } = table;
  const profiles = profilesOf(table, columns);
  const pairs = pairsOf(profiles);
  const [leading, next] = [0, 1].map((at) =>
    pairs.find(({ a, b }) => a === profiles[at] && b === profiles[at + 1]),
  );
  const custom = header ? CUSTOM_UNDER_HEADER : CUSTOM;

  if (leading && stands(leading, pairs, custom))
    return { ends: [leading.a.column, leading.b.column], isByCustom: !stands(leading, pairs, -custom) };
  if (next && followsTimes(next, profiles[0], pairs) && stands(next, pairs, -custom))
    return { ends: [next.a.column, next.b.column], time: profiles[0].column };

  const shown = header
    ? `The columns are ${quoteList(header, 12)}.`
    : `On line ${sample[0].line} they are ${quote(sample[0].text)}.`;
  throw new Ambiguity(
    message`[ambiguous-columns] It is unclear which columns hold the two ends of an edge. ${shown}`,
    remediesFor(pairs, table),
    words`If each row has one edge, name its two columns with ${option("columns")}.`,
  );
}

/** Whether the rows are "time a b". Numbers that merely ascend may be sorted ids, and need more proof. */
function followsTimes({ bond }: Pair, first: Profile, pairs: readonly Pair[]): boolean {
  if (holdsDates(first) || (ascends(first) && (holdsTicks(first) || holdsFractions(first))))
    return bond >= CUSTOM;
  const isUnbound = pairs.every((pair) => pair.a !== first || pair.bond < CUSTOM);
  return ascends(first) && !countsRows(first) && isUnbound && bond === FULL_BOND;
}

/** Whether no rival casts doubt on the pair, which starts so many bits ahead. */
function stands(own: Pair, pairs: readonly Pair[], headStart: number): boolean {
  const details = new Set(pairs.filter((pair) => describes(pair, own)).flatMap(({ a, b }) => [a, b]));
  const rivals = pairs.filter((pair) => pair !== own && !details.has(pair.a) && !details.has(pair.b));
  return !rivals.some(
    (rival) =>
      rival.evidence > own.evidence + headStart ||
      (rival.bond > CUSTOM && describes(own, rival)) ||
      addsContacts(rival, own),
  );
}

/** Whether `pair` only says something about the nodes in `ends`, as their names, roles or ages do. */
function describes(pair: Pair, ends: Pair): boolean {
  if (ends.shared === 0 || overlap(pair, ends)) return false;
  const hasOneValueANode = (ofA: Profile, ofB: Profile): boolean => {
    const values = new Map<string, string>();
    const agrees = (node: string, value: string): boolean =>
      (values.get(node) ?? values.set(node, value).get(node)) === value;
    return ofA.cells.every(
      (_, row) => agrees(ends.a.cells[row], ofA.cells[row]) && agrees(ends.b.cells[row], ofB.cells[row]),
    );
  };
  return hasOneValueANode(pair.a, pair.b) || hasOneValueANode(pair.b, pair.a);
}

/** Whether a third column holds the same names, so that any two of the three would lose contacts. */
function addsContacts(rival: Pair, own: Pair): boolean {
  const sharesAsMany = rival.shared > 0 && 2 * rival.shared >= own.shared;
  return overlap(rival, own) && !rival.a.isNumeric && sharesAsMany && own.bond > 0 && rival.bond > 0;
}

const overlap = (x: Pair, y: Pair): boolean => [x.a, x.b].some((column) => column === y.a || column === y.b);

/** The pairs that are about as likely as the best. */
function remediesFor(pairs: readonly Pair[], table: Table): Remedy[] {
  const { header, sample, width } = table;
  // In rows of several lengths, no two columns hold all the edges.
  if (!header && sample.some(({ count }) => count !== width)) return mayBeLists(table) ? [AS_LISTS] : [];
  const ranked = pairs.toSorted((x, y) => y.evidence - x.evidence);
  const [best] = ranked;
  if (ranked.some((pair) => pair !== best && addsContacts(pair, best))) {
    const areAllNames = pairs.filter(({ shared }) => shared > 0).length === (width * (width - 1)) / 2;
    return areAllNames ? [header ? AS_LISTS_UNDER_HEADER : AS_LISTS] : [];
  }
  const likely = ranked.filter(({ evidence }) => evidence > best.evidence - CUSTOM);
  return likely.slice(0, MOST_REMEDIES).map(({ a, b }) => {
    const [first, second] = [a, b].map(({ name, counts }) => quote(name || [...counts.keys()][0]));
    const columns = [a.column + 1, b.column + 1];
    return {
      options: { columns },
      when: `if they are ${first} and ${second}`,
    };
  });
}
