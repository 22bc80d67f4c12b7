// The real networks and reference values are not part of the repository. GNNA_DATA names their folder.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parse } from "csv-parse/sync";

export const hasRealData = Boolean(process.env.GNNA_DATA);

export function realData(path) {
  return resolve(process.env.GNNA_DATA, path);
}

/** The rows of a reference table, or none without the data. */
export function realTable(path) {
  return hasRealData ? parse(readFileSync(realData(path)), { columns: true }) : [];
}
