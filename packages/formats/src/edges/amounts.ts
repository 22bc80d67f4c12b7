import type { InputError } from "@gnna/core/input-error.ts";
import { isMissing, isNumber, numbersOf } from "@gnna/core/numeric/cell-values.ts";
import { type Hole, quote, quoted, refusal } from "@gnna/core/wording.ts";
import type { Cells } from "./cells.ts";

/** The numbers that a column's texts spell. `what` is "weight", "cost" or "time". */
export function numbersIn(cells: Cells, what: string, likelyDecimalComma: boolean): Float64Array {
  const { texts } = cells;
  const wrong = texts.findIndex((text) => !isNumber(text));
  if (wrong >= 0) throw cellFault(cells, wrong, what, "It must be a number.");
  // One plain fraction stands for the others, which show that the point is the decimal mark.
  const parsed = numbersOf(cells.hasPoint ? [...texts, "0.5"] : texts, likelyDecimalComma && !cells.hasPoint);
  if ("values" in parsed) return parsed.values.subarray(0, texts.length);
  const advice = "Its comma may mark decimals or thousands. Write it with a decimal point, or with no comma.";
  throw cellFault(cells, parsed.faultAt, what, advice);
}

/** Weights or costs: finite numbers, 0 or more. */
export function amountsOf(cells: Cells, what: string, likelyDecimalComma: boolean): Float64Array {
  const values = numbersIn(cells, what, likelyDecimalComma);
  const wrong = values.findIndex((value) => value < 0 || !Number.isFinite(value));
  if (wrong >= 0) throw cellFault(cells, wrong, what, "It must be a finite number, 0 or more.");
  return cells.resolve(values);
}

export function cellFault(cells: Cells, at: number, what: string, advice: Hole): InputError {
  return valueFault(cells.placeOfText(at), cells.texts[at], what, cells.name, advice);
}

export function valueFault(place: Hole, cell: string, what: string, name: string, advice: Hole): InputError {
  const column = name === what ? "" : ` (${/^column \d+$/.test(name) ? name : quote(name)})`;
  return isMissing(cell)
    ? refusal`[bad-edge-value] ${place} has no ${what}${{ column }}. Fill it in.`
    : refusal`[bad-edge-value] ${place} has ${quoted({ cell })} for its ${what}${{ column }}. ${advice}`;
}
