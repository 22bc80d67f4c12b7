// UCINET's DL: a header, then "data:" and a matrix or lists.
import { isMissing, numberOf } from "@gnna/core/numeric/cell-values.ts";
import { countNotice, quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { linesOf } from "../table/lines.ts";
import type { Parsed } from "./network-reader.ts";
import { type Head, headOf, type Side, tokensOf } from "./ucinet-header.ts";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

type AddEdge = (row: number, column: number, value: string | undefined, line: number) => void;

export function readUcinet(text: Text, options: ReadRequest): Parsed {
  const lines = linesOf(text);
  let header = "";
  let data: Row | undefined;
  while (!data) {
    const { value, done } = lines.next();
    if (done) throw refusal`[no-graph] There is no "data:" in this file, which UCINET's DL needs.`;
    const [before, after] = value.content.split(/\bdata\s*:/i);
    header += `${before}\n`;
    checkLimit("lineBytes", header.length, value.line);
    if (after !== undefined) data = { line: value.line, cells: tokensOf(after) };
  }
  function* rows(first: Row): Generator<Row> {
    if (first.cells.length > 0) yield first;
    for (const { line, content } of lines) yield { line, cells: tokensOf(content) };
  }

  const head = headOf(header, data.line);
  const [left, right] = head.sides;
  const offset = left === right ? 0 : left.count;
  const network = new Collector(options);
  network.addNumberedNodes(offset + right.count, { line: data.line });
  const isMatrix = /full|upper|lower/.test(head.layout);
  network.attributes.weighsOneByDefault = !isMatrix;
  (isMatrix ? readEntries : readLists)(head, rows(data), (row, column, value, line) => {
    const entry = value === undefined ? 1 : isMissing(value) ? 0 : numberOf(value);
    if (Number.isNaN(entry))
      throw refusal`[not-a-number] Line ${{ line }} has ${quoted({ text: value ?? "" })} where it needs a number.`;
    if (entry === 0) return;
    network.addEdge(row, offset + column);
    network.attributes.addValue(value, line, entry !== 1);
  });
  network.notices.push(
    ...countNotice("further-networks-ignored", "Further matrices in the file ignored", head.matrices - 1),
  );

  const idsOf = ({ count, labels }: Side): string[] =>
    Array.from(
      { length: count },
      (_, at) => labels[at] ?? (labels.length > 0 ? `unnamed ${at + 1}` : String(at + 1)),
    );
  let ids = left === right ? idsOf(left) : [...idsOf(left), ...idsOf(right)];
  if (new Set(ids).size < ids.length)
    ids = ids.map((id, node) => `${node < offset ? "left" : "right"}:${id}`);
  return { draft: { ...network.draft(), ids } };
}

/** A matrix's rows may run over several lines. */
function readEntries(
  { layout, sides, isEmbedded, hasDiagonal, matrices }: Head,
  rows: Iterable<Row>,
  add: AddEdge,
): void {
  const cells = (function* () {
    for (const { line, cells } of rows) for (const cell of cells) yield { line, cell };
  })();
  const next = (): { line: number; cell: string } => {
    const { value, done } = cells.next();
    if (done)
      throw refusal`[cut-short] The file is cut short: its matrix has fewer entries than the header declares.`;
    return value;
  };
  const placeOf = (side: number, at: number): number => {
    if (!isEmbedded[side]) return at;
    const { cell, line } = next();
    return sides[side].placeOfLabel(cell, line);
  };
  const columns = Array.from({ length: sides[1].count }, (_, at) => placeOf(1, at));
  for (let i = 0; i < sides[0].count; i++) {
    const row = placeOf(0, i);
    const end = layout === "lower" ? Math.min(i + 1, columns.length) : columns.length;
    for (let j = layout === "upper" ? i : 0; j < end; j++) {
      if (i === j && !hasDiagonal) continue;
      const { cell, line } = next();
      add(row, columns[j], cell, line);
    }
  }
  const { value: extra } = cells.next();
  if (extra && matrices === 1)
    throw refusal`[too-many-entries] Line ${{ line: extra.line }} goes past the end of the matrix.`;
}

function readLists({ layout, sides, isEmbedded }: Head, rows: Iterable<Row>, add: AddEdge): void {
  let count = 0;
  for (const { line, cells } of rows) {
    // The next matrix starts here.
    if (/^[!|]$/.test(cells[0])) return;
    if (layout === "counted" && count === sides[0].count) return;
    const row = layout === "counted" ? count++ : sides[0].placeOf(cells[0], line, isEmbedded[0]);
    const columnOf = (cell?: string): number => sides[1].placeOf(cell, line, isEmbedded[1]);
    if (layout !== "edges") for (const cell of cells.slice(1)) add(row, columnOf(cell), undefined, line);
    else if (cells.length > 1 || !isEmbedded[0]) add(row, columnOf(cells[1]), cells[2], line);
  }
}
