/** Lines up rows of text: the first column to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("   ").trimEnd()).join("\n");
}

export function printNotice(notice: string): void {
  console.error(`notice: ${notice}`);
}

export function printNotices(notices: readonly string[]): void {
  for (const notice of notices) printNotice(notice);
}

/** Users' text must not move the cursor or colour a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
