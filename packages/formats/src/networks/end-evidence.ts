// Weighs the evidence that two columns hold the ends of edges. It is counted in bits, each of which doubles
// the odds, and is the sum of two parts:
//
// - The bond between the columns (column-bond.ts). Two kinds of node have none.
// - Their looks. Nodes recur, and are not dates, measurements or reference numbers.
import { hintsAtDetail, hintsAtMeasure, isRowNumberName, stemOf } from "../table/column-names.ts";
import { bondOf } from "./column-bond.ts";
import {
  countsRows,
  holdsAnswers,
  holdsDates,
  holdsFractions,
  holdsTicks,
  type Profile,
  recurs,
} from "./column-profiles.ts";
import { EDGE_TABLE } from "./endpoint-names.ts";

/** What a look is worth, in bits. */
const [WEAK, TELLING, STRONG] = [2, 4, 7];

export interface Pair {
  readonly a: Profile;
  readonly b: Profile;
  /** The number of values that both columns have. */
  readonly shared: number;
  readonly bond: number;
  readonly evidence: number;
}

/** Every pair of columns that may hold ids, from left to right. */
export function pairsOf(profiles: readonly Profile[]): Pair[] {
  const looks = new Map(profiles.map((profile, at) => [profile, lookOf(profile, at, profiles)]));
  const candidates = profiles.filter(mayHoldIds);
  return candidates.flatMap((a, at) =>
    candidates.slice(at + 1).map((b) => {
      const shared = [...a.counts.keys()].filter((value) => b.counts.has(value)).length;
      const bond = bondOf(a, b, shared);
      const look = (looks.get(a) ?? 0) + (looks.get(b) ?? 0) + lookOfPair(a, b);
      return { a, b, shared, bond, evidence: bond + look };
    }),
  );
}

function mayHoldIds(profile: Profile): boolean {
  const { name, isNumeric } = profile;
  const isNamedOtherwise =
    (isNumeric && hintsAtMeasure(name)) || (name !== "" && isRowNumberName(name) && countsRows(profile));
  return !isNamedOtherwise && !holdsAnswers(profile) && !holdsDates(profile) && !holdsFractions(profile);
}

function lookOf(profile: Profile, at: number, all: readonly Profile[]): number {
  const { name, counts, isNumeric, isFractional } = profile;
  const standsBetween = at > 0 && all[at - 1].isNumeric === all[at + 1]?.isNumeric;
  return sumOf([
    [hintsAtDetail(name), -TELLING],
    // Reference numbers and counters are new in each row, but so is the infected end of a transmission.
    [!recurs(profile) && counts.size > 2, -WEAK],
    [countsRows(profile) && counts.size > 2, -WEAK],
    [holdsTicks(profile), -STRONG],
    // Ids such as 1.1 are rare.
    [isFractional, -STRONG],
    // One word between two columns of a type is the kind of link, as in "Ann met Bob".
    [counts.size === 1 && !isNumeric && standsBetween, -STRONG],
  ]);
}

function lookOfPair(a: Profile, b: Profile): number {
  const areNamedAlike =
    stemOf(a.name) === stemOf(b.name) || EDGE_TABLE.suggestiveColumns([a.name, b.name]) !== undefined;
  return sumOf([
    [a.name !== "" && areNamedAlike, STRONG],
    // A column of one value could be the hub of a star, but a star has each leaf once.
    [(a.counts.size === 1 && recurs(b)) || (b.counts.size === 1 && recurs(a)), -STRONG],
  ]);
}

const sumOf = (signs: readonly (readonly [isShown: boolean, bits: number])[]): number =>
  signs.reduce((sum, [isShown, bits]) => sum + (isShown ? bits : 0), 0);
