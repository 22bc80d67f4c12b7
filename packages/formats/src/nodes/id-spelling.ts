// Programs respell ids: pandas writes 2 as 2.0, R writes 100000 as 1e+05, and macOS takes accents apart.
// Nothing else is touched: 007 is not 7, 1.10 is not 1.1, and 12E3 is not a number.

import { countNotice, type Message, quote } from "@gnna/core/wording.ts";
import { unguardFormula } from "../formula-guard.ts";

const AS_FLOAT = /^(-?)(0|[1-9]\d*)(?:[.,](\d+))?(?:e(\+\d\d?))?$/i;
const GROUPED = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3}){0,5}$/;
const PLAIN_TEXT = /^[!-~]([ -~]*[!-~])?$/;

/** The whole number that a float such as 2.0 or 1e+05 spells, digit for digit. */
export function wholeNumberIn(id: string): string | undefined {
  const [, sign, whole, fraction = "", exponent] = AS_FLOAT.exec(id) ?? [];
  if (whole === undefined || (fraction === "" && exponent === undefined)) return;
  // 1.000 and 1,000 may be a thousand.
  if (fraction.length === 3 && exponent === undefined) return;
  const shift = Number(exponent ?? 0);
  if (/[^0]/.test(fraction.slice(shift))) return;
  return sign + (whole + fraction.slice(0, shift).padEnd(shift, "0")).replace(/^0+(?=\d)/, "");
}

/** The digits of a number that a spreadsheet has grouped, such as 1,040 or 1 040. */
export function ungrouped(id: string): string | undefined {
  return GROUPED.test(id) ? id.replace(/\D/g, "") : undefined;
}

/** The id without padding, with its accents composed, and with plain digits if it is a number. */
export function tidied(id: string): string {
  if (PLAIN_TEXT.test(id)) return id;
  const text = id.trim();
  return text.normalize(/^[\d０-９]+$/.test(text) ? "NFKC" : "NFC");
}

/** Finds the nodes that another file (a node table, a plan) names, under any spelling. */
export class NodeFinder {
  private readonly exact = new Map<string, number>();
  private respelt?: Map<string, number>;

  constructor(private readonly ids: readonly string[]) {
    for (let node = 0; node < ids.length; node++) this.exact.set(ids[node], node);
  }

  find(id: string): number | undefined {
    return this.exact.get(unguardFormula(id)) ?? this.exact.get(id) ?? this.findRespelt(id);
  }

  private findRespelt(id: string): number | undefined {
    if (!this.respelt) {
      this.respelt = new Map();
      for (const [node, known] of this.ids.entries()) {
        if (usualSpelling(known) !== known) this.respelt.set(usualSpelling(known), node);
      }
    }
    const usual = usualSpelling(id);
    return this.exact.get(usual) ?? this.respelt.get(usual);
  }
}

function usualSpelling(id: string): string {
  const tidy = tidied(id).replace(/\r/g, "\n");
  return wholeNumberIn(tidy) ?? (tidy.includes(".") ? undefined : ungrouped(tidy)) ?? tidy;
}

/** Ids are typed by hand only in networks of modest size, and comparing millions takes seconds. */
const MOST_TYPED_IDS = 200_000;

/** A notice on ids that may be slips for one another, such as Ann, ANN and "Ann.". They stay apart. */
export function lookalikeNotice(ids: readonly string[]): Message[] {
  if (ids.length > MOST_TYPED_IDS) return [];
  const seen = new Map<string, string>();
  const pairs: string[][] = [];
  for (const id of ids) {
    const key = id.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const other = seen.get(key);
    if (other === undefined) seen.set(key, id);
    else pairs.push([other, id]);
  }
  const example = `such as ${pairs[0]?.map(quote).join(" and ")}; spell them alike if they are one node`;
  return countNotice(
    "similar-ids",
    "Ids kept apart that differ only in case, width or a full stop",
    pairs.length,
    example,
  );
}

/** A sentence on an id that differs only in case or leading zeros, or "" if there is none. */
export function nearMiss(id: string, among: readonly string[], holder: string): string {
  const loosely = (text: string) => text.toLowerCase().replace(/^0+(?=.)/, "");
  const wanted = loosely(id);
  const near = among.find((other) => loosely(other) === wanted);
  return near === undefined ? "" : ` The ${holder} has ${quote(near)}: ids are text, and must match exactly.`;
}
