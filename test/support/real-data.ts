// The real networks are not part of the repository: `npm run bench -- download` fetches them. The reference
// values that some tests read are no part of that download, so each test names what it needs.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { DATA_FOLDER } from "../../bench/shared/data-folder.ts";

export const realData = (path) => join(DATA_FOLDER, path);
export const hasRealFiles = (...paths) => paths.map(realData).every(existsSync);

/** The rows of a reference table, or none without it. */
export function realTable(path) {
  return hasRealFiles(path) ? parse(readFileSync(realData(path)), { columns: true }) : [];
}
