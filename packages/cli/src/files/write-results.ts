import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import { figuresOfPage } from "@gnna/api/results/reports.ts";
import type { Files } from "@gnna/api/surroundings.ts";
import { writeFiles } from "@gnna/worker/write-files.ts";

/** Writes files with a report among them. The figures of the page that it replaces would pass for current ones. */
export async function writeResults(
  folder: string,
  files: Files,
  stale: readonly string[] = [],
): Promise<void> {
  const figures = figuresOfPage(await readFile(join(folder, FILE_NAMES.report), "utf8").catch(() => ""));
  writeFiles(folder, files, { stale: [...stale, ...figures] });
}
