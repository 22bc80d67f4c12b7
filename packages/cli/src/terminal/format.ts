import type { Message } from "@gnna/core/message.ts";
import { noticeFields, spell } from "@gnna/core/spelling.ts";
/** Lines up rows of text: the first column to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("   ").trimEnd()).join("\n");
}

/** The notices that no JSON has had yet. */
const printed: Message[] = [];
export let hasPrintedJson = false;

export function printNotice(notice: Message): void {
  printNotices([notice]);
}

/** The JSON gets all of them. */
export function printNotices(notices: readonly Message[], most = notices.length): void {
  for (const notice of notices.slice(0, most)) console.error(`notice: ${spell(notice, "flags")}`);
  printed.push(...notices);
}

/** The object gets any notices so far, unless it is a result with its own. */
export function printJson(value: object): void {
  const notices = printed.length > 0 && !("notices" in value) && noticeFields(printed, "flags");
  console.log(JSON.stringify({ ...value, ...notices }));
  printed.length = 0;
  hasPrintedJson = true;
}

export function printOutput({ json }: { json?: boolean }, value: object, text: string): void {
  if (json) printJson(value);
  else console.log(text);
}

/** Users' text must not move the cursor or colour a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
