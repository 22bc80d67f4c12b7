// The bond between two columns is the evidence, in bits, that they name one set of nodes: they draw on the
// same values, and yet agree within a row less often than unrelated columns would.
import { log } from "@gnna/core/numeric/portable-math.ts";
import { ascends, type Profile, type Range } from "./column-profiles.ts";

/** No bond counts for more, since other columns come in pairs too, such as the two ends' ages. */
export const FULL_BOND = 16;
/** For each word that both columns have, and for codes of one pattern. */
const SHARED_TEXT = 10;
/** Sources and targets may well be different nodes, so unlike values count little against them. */
const UNLIKE_VALUES = -2;
/** Columns that agree in this share of the rows hold categories, such as the roles of two people. */
const MOST_LOOPS = 0.35;

/** From 0 to FULL_BOND. `shared` is the number of values that both columns have. */
export function bondOf(a: Profile, b: Profile, shared: number): number {
  const rows = a.cells.length;
  const loops = a.cells.filter((cell, row) => cell === b.cells[row] && a.counts.has(cell)).length;
  // Unrelated columns give no self-loop with the probability exp(-expected).
  const avoidance = loops === 0 ? expectedLoops(a, b) / Math.LN2 : 0;
  const bits = Math.max(UNLIKE_VALUES, likenessOf(a, b, shared)) + orderOf(a, b, shared) + avoidance;
  return Math.max(0, Math.min(FULL_BOND, bits)) * Math.max(0, 1 - loops / rows / MOST_LOOPS);
}

function expectedLoops(a: Profile, b: Profile): number {
  let products = 0;
  for (const [value, count] of a.counts) products += count * (b.counts.get(value) ?? 0);
  return products / a.cells.length;
}

/**
 * Shared words are no accident, but any two columns of small numbers overlap. For those, what counts is how
 * much shorter it is to describe their values as one set than as two (minimum description length).
 */
function likenessOf(a: Profile, b: Profile, shared: number): number {
  if (a.isFractional !== b.isFractional) return 0;
  if (!a.range || !b.range)
    return SHARED_TEXT * (shared + Number(a.shape !== undefined && a.shape === b.shape));
  const [inA, inB] = [a.counts.size, b.counts.size];
  const all = inA + inB - shared;
  const range: Range = [Math.min(a.range[0], b.range[0]), Math.max(a.range[1], b.range[1])];
  // One set must also say which column has each value. Where they do not overlap, the split says it.
  const isSplit = a.range[1] < b.range[0] || b.range[1] < a.range[0];
  const sides = isSplit ? log2(2 * all) : choiceBits(all, inA) + choiceBits(inA, shared);
  return setBits(a.range, inA) + setBits(b.range, inB) - setBits(range, all) - sides;
}

/** Many programs write the smaller id first. Each shared value then counts, unless both columns just ascend. */
function orderOf(a: Profile, b: Profile, shared: number): number {
  if (!a.range || !b.range || shared < 0.15 * Math.max(a.counts.size, b.counts.size)) return 0;
  const signOf = (row: number): number => Math.sign(Number(a.cells[row]) - Number(b.cells[row]));
  const isOrdered = a.cells.every((_, row) => signOf(row) === signOf(0));
  return isOrdered && !(ascends(a) && ascends(b)) ? shared : 0;
}

/** The bits that describe `count` integers: the lowest, the span, and which of those between are present. */
function setBits([low, high]: Range, count: number): number {
  return numberBits(Math.abs(low)) + numberBits(high - low) + choiceBits(high - low - 1, count - 2);
}

/** About the length of a number in Elias's delta code. */
const numberBits = (number: number): number => log2(number + 1) + 2 * log2(log2(number + 2));

/** The bits that choose k among n, by Stirling's formula. */
function choiceBits(n: number, k: number): number {
  if (k <= 0 || k >= n) return 0;
  return k * log2(n / k) + (n - k) * log2(n / (n - k)) - log2((2 * Math.PI * k * (n - k)) / n) / 2;
}

const log2 = (x: number): number => log(x) / Math.LN2;
