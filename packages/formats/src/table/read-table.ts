import { inFile, type Message, within } from "@gnna/core/wording.ts";
import { type InputFile, openText } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { openTable } from "./table.ts";

export interface TableContent {
  readonly header?: readonly string[];
  /** The cells of each row, without empty ones at the end. */
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
  /** Whether 1,234 is more likely a fraction here than a thousand and more. */
  readonly decimalComma: boolean;
  readonly notices: readonly Message[];
}

/** A whole table of moderate size, as strings. Messages and notices start with the file's name. */
export function readTable(file: InputFile): Promise<TableContent> {
  return inFile(file.name, async () => {
    const text = await openText(file.bytes);
    const table = openTable(text, {});
    const rows: { line: number; cells: string[] }[] = [];
    let cellCount = 0;
    table.scan((row) => {
      // A row weighs about as much as four cells.
      cellCount += row.used + 4;
      checkLimit("cells", cellCount, row.line);
      rows.push({ line: row.line, cells: row.cells().slice(0, row.used) });
    });
    const notices = [...text.notices, ...table.notices].map((notice) => within({ file: file.name }, notice));
    return { header: table.header, rows, decimalComma: table.separator === ";", notices };
  });
}
