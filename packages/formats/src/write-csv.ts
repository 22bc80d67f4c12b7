import { stringify } from "#csv-stringify";
import { guardFormula } from "./formula-guard.ts";

export type CsvCell = string | number | boolean | null | undefined;

// Quoted so that no reader takes them for a separator, a comment or padding.
const NEEDS_QUOTES = /[;\t\r\n]|^([#%\s]|\/\/)|\s$/;

/** CSV in which text stays text in a spreadsheet. Ordinary ids and numbers are bare; NaN is an empty cell. */
export function formatCsv(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  return stringify([header, ...rows], {
    quoted_match: NEEDS_QUOTES,
    cast: {
      string: guardFormula,
      boolean: String,
      number: (value) => (Number.isNaN(value) ? "" : String(value)),
    },
  });
}
