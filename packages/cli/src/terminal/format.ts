/** A count or an expected count of people: whole from 100 up, otherwise three significant digits. */
export function formatCount(count: number): string {
  const digits = count >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return count.toLocaleString("en-US", digits);
}

export function formatShare(share: number): string {
  return `${(100 * share).toLocaleString("en-US", { maximumSignificantDigits: 4 })}%`;
}

/** Lines up rows of text: the first column to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("   ").trimEnd()).join("\n");
}

export function printNotices(notices: readonly string[]): void {
  for (const notice of notices) console.error(`notice: ${notice}`);
}
