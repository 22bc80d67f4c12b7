// The rate of infection that gives a wanted reproduction number.

import { pow } from "../../../numeric/portable-math.ts";
import { option, refusal } from "../../../wording.ts";
import type { OutbreakProcess } from "./process.ts";
import { withContacts } from "./process.ts";
import { NonBacktracking } from "./reproduction-number.ts";
import { CERTAIN_HAZARD, hazardOf, transmissibilities } from "./transmission.ts";

/** The digits that are kept, so that the rate can be typed in again. */
const DIGITS = 6;
const TOLERANCE = 1e-7;
/** Above this, so few digits of beta no longer say how likely a weight below 1 is to infect. */
const MOST_BETA = 0.99;

/** One beta for all nodes, or a hazard where no beta can say it. Throws an InputError, which calls the number `name`, if there is neither. */
export function rateFor(
  process: OutbreakProcess,
  wanted: number,
  name: string,
): { beta: number } | { hazard: number } {
  const { graph, hazards, weights } = process.contacts;
  const matrix = new NonBacktracking(graph);
  const excessAt = (hazard: number) =>
    matrix.eigenvalue(transmissibilities(withContacts(process, { hazards: hazards.map(() => hazard) }))) -
    wanted;
  const rounded = (rate: number) => Number(rate.toPrecision(DIGITS));

  const atMost = excessAt(Number.POSITIVE_INFINITY);
  if (atMost === -wanted)
    throw refusal`[r0-without-cycle] This network has no cycle, so every chain of infection ends and ${{ name }}
      is 0. Give ${option("beta")} instead.`;
  if (atMost < -TOLERANCE * wanted) {
    const most = Math.floor(1000 * (wanted + atMost) * (1 + TOLERANCE)) / 1000;
    throw refusal`[r0-out-of-reach] ${{ name }} ${{ wanted }} is out of reach: even if every contact infects,
      this network gives ${{ most }}. Ask for at most that, or give ${option("beta")}.`;
  }

  const lightest = weights?.reduce((least, weight) => (weight > 0 ? Math.min(least, weight) : least), 1) ?? 1;
  const least = hazardOf(MOST_BETA);
  const atLeast = lightest < 1 && atMost > TOLERANCE * wanted ? excessAt(least) : 0;
  if (atLeast >= 0)
    return { beta: rounded(rootOf((beta) => excessAt(hazardOf(beta)), -wanted, atMost, wanted)) };
  // The weights may be of any magnitude, so the search is over the hazard's logarithm.
  const hazardAt = (share: number) => least * pow(CERTAIN_HAZARD / lightest / least, share);
  return { hazard: rounded(hazardAt(rootOf((share) => excessAt(hazardAt(share)), atLeast, atMost, wanted))) };
}

/** Where a rising function is 0, between 0 and 1. This is the Illinois form of false position, which keeps the root between two ends. */
function rootOf(excessAt: (at: number) => number, atZero: number, atOne: number, scale: number): number {
  let older = { at: 0, excess: atZero };
  let newer = { at: 1, excess: atOne };
  while (Math.abs(newer.excess) > TOLERANCE * scale && Math.abs(newer.at - older.at) > 1e-8 * newer.at) {
    const at = newer.at - (newer.excess * (newer.at - older.at)) / (newer.excess - older.excess);
    const excess = excessAt(at);
    older = excess * newer.excess < 0 ? newer : { ...older, excess: older.excess / 2 };
    newer = { at, excess };
  }
  return newer.at;
}
