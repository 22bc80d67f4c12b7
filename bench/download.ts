// Downloads the public networks, and prepares them as the benchmarks and the tests on real networks read them.
import type { Command } from "commander";
import { readChecksums } from "./download/checksums.ts";
import { type Dataset, fetchDatasets } from "./download/fetch-datasets.ts";
import { NETWORKS } from "./download/networks.ts";
import { RECORDINGS } from "./download/recordings.ts";
import { RECORDS } from "./download/records.ts";
import { DATA_FOLDER } from "./shared/data-folder.ts";
import { onlyOption } from "./shared/options.ts";

export const DATASETS: readonly Dataset[] = [...NETWORKS, ...RECORDINGS, ...RECORDS];

export function define(command: Command): void {
  command
    .addOption(onlyOption(DATASETS.map(({ name }) => name)))
    .option("--list", "print each address and licence, and fetch nothing")
    .action(run);
}

async function run({ only, list }: { only: string[]; list?: true }): Promise<void> {
  const chosen = DATASETS.filter(({ name }) => only.includes(name));
  if (list) {
    for (const { name, credit, sources } of chosen) {
      console.log([`${name}: ${credit}.`, ...sources.map(({ url }) => `  ${url}`)].join("\n"));
    }
    return;
  }
  console.log(`Into ${DATA_FOLDER}:`);
  const failed = await fetchDatasets(chosen, readChecksums(), DATA_FOLDER, console.log);
  if (failed.length > 0)
    throw new Error(`Not prepared: ${failed.join(", ")}. Run this again to try only those.`);
}
