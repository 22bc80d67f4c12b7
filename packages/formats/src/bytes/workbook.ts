// Turns a workbook's sheet into CSV, a line for each row, so that it passes through the one table reader.

import { message, quoted, quoteList, refusal } from "@gnna/core/wording.ts";
import { zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import { stringify } from "#csv-stringify";
import { bytesOf, latin1 } from "#platform";
import { checkLimit } from "../limits.ts";
import type { Unpacked } from "./unpacked.ts";

export async function readWorkbook(parts: Record<string, Uint8Array>, preferred?: RegExp): Promise<Unpacked> {
  for (const [name, part] of Object.entries(parts)) if (name.includes("sheets/")) checkExtent(part);
  // The library gets only parts whose size has been checked, packed again without compression.
  const workbook = zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
  const sheets = await readSheets(workbook, { parseNumber: (text) => text }).catch((error: Error) => {
    throw refusal`[damaged-file] The workbook is unreadable (${{ reason: error.message }}). Save the sheet as CSV.`;
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  // A cover sheet has a single row or column.
  const chosen =
    filled.find(({ sheet }) => preferred?.test(sheet)) ??
    filled.find(({ data }) => data.length > 1 && data[0].length > 1) ??
    filled.at(0);
  if (!chosen) throw refusal`[empty-file] The workbook is empty.`;
  const rows = chosen.data.map((row) => row.map(cellText));
  const ignored = quoteList(filled.filter((other) => other !== chosen).map(({ sheet }) => sheet));
  return {
    bytes: bytesOf(stringify(rows, { quoted_match: /^[#%/]/ })),
    wrappings: ["xlsx"],
    notices: ignored
      ? [
          message`[sheets-ignored] The sheet ${quoted({ sheet: chosen.sheet })} is read. Sheets ignored: ${{ ignored }}.`,
        ]
      : [],
  };
}

/** The library fills a sheet's whole rectangle, so one far cell could claim gigabytes. */
function checkExtent(sheet: Uint8Array): void {
  let rows = 0;
  let columns = 1;
  for (const [, letters, digits] of latin1(sheet).matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkLimit("cells", rows * columns);
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON() ?? "";
  return String(cell ?? "").replace(/[\r\n]+/g, " ");
}
