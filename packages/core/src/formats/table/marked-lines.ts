// A line that starts with # or % is usually a comment. It may also be the header, or a row of hashtags.
import { isNumber } from "./cell-values.ts";
import type { Head } from "./find-header.ts";
import { SPACES } from "./row-cursor.ts";
import type { Sample } from "./sample.ts";
import type { TableKind } from "./table-kind.ts";

const isMarkedId = (cell = "") => /^[#%][^\s#%]/.test(cell);

function cellsOf(comment: string, separator: string): string[] {
  return comment.split(separator === SPACES ? /\s+/ : separator).map((cell) => cell.trim());
}

/** Whether ids start with such a mark, so that only "# text" is a comment. */
export function holdsMarkedIds(
  { rows, comments }: Sample,
  { header, body }: Head,
  separator: string,
  { isId }: TableKind,
): boolean {
  const marked = comments
    .map(({ line, text }) => ({ line, cells: cellsOf(text, separator) }))
    .filter(({ cells }) => isMarkedId(cells[0]));
  if (isId) return marked.some(({ cells }) => isId(cells[0]));
  if ([...rows, ...marked].some(({ cells }) => isMarkedId(cells[1]))) return true;
  const isNumbered = body.length > 0 && body.every(({ cells }) => isNumber(cells[0]));
  if (!header || separator === SPACES || isNumbered) return false;
  return marked.some(({ line, cells }) => line > header.line && cells.length === header.count);
}

/** SNAP and NumPy put the header in a comment. */
export function namesInComment(
  comment: string,
  separator: string,
  width: number,
  kind: TableKind,
): string[] | undefined {
  const text = comment.replace(/^[#%/]+ */, "");
  return [separator, ",", SPACES]
    .map((candidate) => cellsOf(text, candidate))
    .find((names) => names.length === width && (kind.isHeader?.(names) || kind.suggestiveColumns?.(names)));
}
