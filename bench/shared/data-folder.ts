import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Where the real networks are, for the benchmarks and the tests alike. */
export const DATA_FOLDER = resolve(
  process.env.GNNA_DATA || fileURLToPath(new URL("../../gnna-data", import.meta.url)),
);
