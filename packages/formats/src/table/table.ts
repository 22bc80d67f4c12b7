// The one table reader, behind edge lists, matrices, node tables and plans. It hands out the rows of data
// alone, without comments, repeats of the header or a closing total.

import { isMissing, isNumber } from "@gnna/core/numeric/cell-values.ts";
import { distinctNotices } from "@gnna/core/spelling.ts";
import { countNotice } from "@gnna/core/wording.ts";
import { LF } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { findLayout, type Layout, skipNotice, type TableOptions } from "./find-layout.ts";
import { RowCursor } from "./row-cursor.ts";
import type { TableKind } from "./table-kind.ts";

export interface Table extends Layout {
  /**
   * Visits each row of data, or only the first `most`. The cursor is valid during the visit only.
   * The table's notices are complete after a full scan.
   */
  scan(visit: (row: RowCursor) => void, most?: number): void;
}

const TOTAL = /^((grand )?totals?|sum):?$|^\(\d+ rows?\)$/i;

export function openTable(text: Text, kind: TableKind, options: TableOptions = {}): Table {
  const { bytes } = text;
  const layout = findLayout(text, kind, options);
  const { sample, repeatable, notices } = layout;
  const lastOffset =
    bytes.lastIndexOf(
      LF,
      bytes.findLastIndex((byte) => byte > 32),
    ) + 1;
  const headerStart =
    repeatable && bytes.subarray(repeatable.offset, repeatable.offset + Math.min(8, repeatable.text.length));

  const repeatsHeader = (row: RowCursor) => {
    if (!headerStart) return false;
    for (let at = 0; at < headerStart.length; at++)
      if (bytes[row.offset + at] !== headerStart[at]) return false;
    return row.text() === repeatable.text;
  };
  const isTotal = (row: RowCursor) => {
    const [label, ...rest] = row.cells();
    const isId =
      kind.isId?.(label) ?? sample.some(({ line, cells }) => line < row.line && cells.includes(label));
    return TOTAL.test(label) && !isId && rest.every((cell) => isMissing(cell) || isNumber(cell));
  };

  function scan(visit: (row: RowCursor) => void, most = Number.POSITIVE_INFINITY): void {
    if (sample.length === 0) return;
    const row = new RowCursor(bytes, layout.separator, sample[0]);
    row.marksAreIds = layout.marksAreIds;
    let [rows, comments, headers] = [0, 0, 0];
    while (row.advance()) {
      if (row.count === 0) comments++;
      else if (repeatsHeader(row)) headers++;
      else if (row.offset === lastOffset && rows > 0 && isTotal(row)) {
        notices.push(skipNotice({ line: row.line, text: row.text() }, "a total"));
      } else if (rows++ < most) visit(row);
      else return;
    }
    const skipped = [
      ...countNotice(
        "lines-skipped",
        "Comment lines skipped among the rows",
        comments,
        "quote an id that starts with # or %",
      ),
      ...countNotice("lines-skipped", "Repeats of the header skipped", headers),
    ];
    // An earlier scan has found the same.
    notices.splice(0, notices.length, ...distinctNotices([...notices, ...skipped]));
  }
  return { ...layout, scan };
}
