import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { figuresOfPage, type Report } from "@gnna/report/page.ts";
import { writeFiles } from "@gnna/worker/write-files.ts";

export const REPORT_FILE = "report.html";

export function reportFiles({ page, figures }: Report): [name: string, content: string][] {
  return [...figures, [REPORT_FILE, page]];
}

/** Writes files with a report among them. The figures of the page that it replaces would pass for current ones. */
export async function writeWithReport(
  folder: string,
  files: Iterable<readonly [name: string, content: string]>,
  stale: readonly string[] = [],
): Promise<void> {
  const figures = figuresOfPage(await readFile(join(folder, REPORT_FILE), "utf8").catch(() => ""));
  writeFiles(folder, files, { stale: [...stale, ...figures] });
}
