// DIMACS and PACE: comments start with c, "p KIND NODES EDGES" gives the size, and each edge has a line.
// That is "e 1 2" or "a 1 2 WEIGHT" in DIMACS, and "1 2" in PACE.

import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { counted, countNotice, message, quoted, refusal } from "@gnna/core/wording.ts";
import { bytesOf } from "#platform";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { RowCursor, SPACES } from "../table/row-cursor.ts";
import type { Parsed } from "./network-reader.ts";
import { placeIn } from "./numbered-cells.ts";

const [COMMENT, PROBLEM, EDGE, ARC, NODE, NINE] = bytesOf("cpean9");
/** Formulas and hypergraphs, whose lines are no edges. */
const NO_GRAPH = /^(w?cnf|sat\w*|hs|htd)$/;
/** In these, an n line marks a source or a supply, and no weight. */
const FLOW = /^(max|min|asn)$/;

export function readDimacs(text: Text, options: ReadRequest): Parsed {
  // A comment may hold a quote that is never closed.
  const row = new RowCursor(text.bytes, SPACES, { offset: 0, line: text.firstLine });
  row.commentLetter = COMMENT;
  const [mark, kind = "", ...sizes] = row.advanceToRow() ? row.cells() : [];
  if (mark?.charCodeAt(0) !== PROBLEM || sizes.length < 2 || !sizes.every(isWholeNumber))
    throw refusal`[bad-size-line] Line ${{ line: row.line }} should give the size, as "p edge 4 3" does, but is
      ${quoted({ text: row.text() })}.`;
  if (NO_GRAPH.test(kind))
    throw refusal`[unsupported-format] Line ${{ line: row.line }} says that this is no graph:
      ${quoted({ text: row.text() })}.`;
  // PACE's two-layer drawings count the nodes of each layer.
  const [count, edges] =
    kind === "ocr" ? [Number(sizes[0]) + Number(sizes[1]), Number(sizes[2])] : sizes.map(Number);
  const first = startsFromZero(text) ? 0 : 1;
  const network = new Collector(options);
  network.addNumberedNodes(count, { first, line: row.line });

  let skipped = 0;
  while (row.advanceToRow()) {
    const letter = row.source[row.starts[0]];
    const start = letter > NINE ? 1 : 0;
    if (letter === NODE && row.used === 3 && !FLOW.test(kind)) {
      const node = placeIn(row, 1, count, first);
      network.nodeLines[node] = row.line;
      network.columns.set("weight", node, row.cell(2));
    } else if (letter === EDGE || letter === ARC || (start === 0 && !(kind === "ocr" && row.used === 1))) {
      network.addEdge(placeIn(row, start, count, first), placeIn(row, start + 1, count, first));
      network.attributes.addValue(row.used > start + 2 ? row.cell(row.used - 1) : undefined, row.line);
      if (letter === ARC) network.directed++;
    } else skipped++;
  }
  // Some files count each edge in both directions.
  const found = network.edgeCount;
  const counts = message`[count-differs] The p line promises ${counted({ edges })} edges, and there are
    ${counted({ found })}.`;
  if (found < edges && 2 * found !== edges)
    throw refusal`[cut-short] ${counts} The file is cut short, or that line is wrong.`;
  if (found !== edges) network.notices.push(counts);
  network.notices.push(...countNotice("lines-skipped", "Lines of other kinds skipped", skipped));
  return { draft: network.draft() };
}

/** The formats count from 1, but many files from 0. */
function startsFromZero({ bytes, firstLine }: Text): boolean {
  const row = new RowCursor(bytes, SPACES, { offset: 0, line: firstLine });
  row.commentLetter = COMMENT;
  const isZero = (column: number): boolean =>
    column < row.used && row.ends[column] - row.starts[column] === 1 && row.cell(column) === "0";
  while (row.advanceToRow()) {
    const letter = row.source[row.starts[0]];
    const start = letter > NINE ? 1 : 0;
    if (
      letter === NODE
        ? isZero(1)
        : (start === 0 || letter === EDGE || letter === ARC) && (isZero(start) || isZero(start + 1))
    )
      return true;
  }
  return false;
}
