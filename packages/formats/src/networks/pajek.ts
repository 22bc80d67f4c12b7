// Pajek's .net and .paj: each line that starts with a star opens a section of vertices, edges, lists of
// neighbours or matrix rows. A project file may go on with partitions and vectors, which become node columns.

import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { formatCount, message, quoted, refusal } from "@gnna/core/wording.ts";
import { bytesOf } from "#platform";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { RowCursor, SPACES } from "../table/row-cursor.ts";
import type { Parsed } from "./network-reader.ts";
import { entryIn, placeIn } from "./numbered-cells.ts";

const [STAR, COLON] = bytesOf("*:");
const SHAPE = /^(ellipse|box|diamond|triangle|cross|empty|house|man|woman)$/;
const DRAWING_KEY = /^(s_size|[xy]_fact|phi|r|q|ic|bc|bw|lc|la|lr|lphi|fos|font|shape|label)$/;

export function readPajek(text: Text, options: ReadRequest): Parsed {
  const reader = new PajekReader(
    new RowCursor(text.bytes, SPACES, { offset: 0, line: text.firstLine }),
    new Collector(options),
  );
  return { draft: reader.read().draft(["label"]) };
}

class PajekReader {
  private hasRow: boolean;
  private count = -1;
  /** The number of the first vertex. Pajek starts at 1, but scripts often at 0. */
  private first = 1;
  /** In a two-mode network, the number of vertices of the first kind. */
  private firstMode = 0;

  constructor(
    private readonly row: RowCursor,
    private readonly network: Collector,
  ) {
    network.attributes.weighsOneByDefault = true;
    this.hasRow = row.advanceToRow();
  }

  read(): Collector {
    const { row, network } = this;
    if (this.hasRow && row.source[row.starts[0]] !== STAR) {
      network.notices.push(
        message`[lines-skipped] The text from line ${{ line: row.line }} to the first section is skipped.`,
      );
      this.eachRow(() => {});
    }
    while (this.hasRow) {
      const [, word = "", rest = ""] = /^\*\s*([a-z]*)(.*)/is.exec(row.text()) ?? [];
      const section = word.toLowerCase();
      const edges = /^(edges|arcs)(list)?$/.exec(section);
      if (section === "network" || section === "vertices" || section === "description") {
        if (this.count >= 0 && section !== "description") {
          network.notices.push(
            message`[further-networks-ignored] Only the first network is read. Another starts at line
              ${{ line: row.line }}.`,
          );
          break;
        }
        if (section === "vertices") this.readVertices(rest);
        else this.eachRow(() => {});
      } else if (this.count < 0) {
        throw refusal`[malformed-line] Line ${{ line: row.line }} comes before any *Vertices line:
          ${quoted({ text: row.text() })}.`;
      } else if (edges) this.readEdges(edges[1] === "arcs", edges[2] !== undefined);
      else if (section === "matrix") this.readMatrix();
      else if (/^(partition|vector|permutation|cluster|hierarchy)$/.test(section))
        this.readColumn(rest.trim() || section);
      else
        throw refusal`[unknown-section] Line ${{ line: row.line }} opens a section that gnna does not know:
          ${quoted({ text: row.text() })}.`;
    }
    return network;
  }

  /** Visits the rows up to the next star. */
  private eachRow(visit: () => void): void {
    const { row } = this;
    for (
      this.hasRow = row.advanceToRow();
      this.hasRow && row.source[row.starts[0]] !== STAR;
      this.hasRow = row.advanceToRow()
    )
      visit();
  }

  private readVertices(sizes: string): void {
    const { row, network } = this;
    const { line } = row;
    const [count, firstMode = ""] = sizes.trim().split(/\s+/);
    if (!isWholeNumber(count)) throw refusal`[bad-size-line] Line ${{ line }} lacks the number of vertices.`;
    this.count = Number(count);
    checkLimit("nodes", this.count, line);
    this.firstMode = isWholeNumber(firstMode) && Number(firstMode) < this.count ? Number(firstMode) : 0;
    let [rows, labels] = [0, 0];
    this.eachRow(() => {
      const cells = row.cells();
      if (rows++ === 0 && cells[0] === "0") this.first = 0;
      const node = placeIn(row, 0, this.count, this.first);
      network.nodeLines[node] = row.line;
      if (cells.length > 1) network.columns.set("label", node, cells[1].trim());
      if (cells.length > 1) labels++;
      // networkx writes a node's attributes as pairs after its shape.
      const shapeAt = cells.findIndex((cell, at) => at > 1 && SHAPE.test(cell));
      for (let at = shapeAt + 1; shapeAt > 0 && at + 1 < cells.length; at += 2) {
        if (!DRAWING_KEY.test(cells[at])) network.columns.set(cells[at], node, cells[at + 1]);
      }
    });
    network.addNumberedNodes(this.count, { first: this.first });
    // Pajek shows a vertex that has no label by its number.
    for (let node = 0; labels > 0 && node < this.count; node++) {
      if (!network.columns.get("label", node)) network.columns.set("label", node, network.nodes.ids[node]);
    }
  }

  private readEdges(isDirected: boolean, isList: boolean): void {
    const { row, network, count, first } = this;
    this.eachRow(() => {
      // In a network of several relations, "2: 5 7" is an edge of relation 2.
      const start = row.source[row.ends[0] - 1] === COLON ? 1 : 0;
      const node = placeIn(row, start, count, first);
      const end = isList ? row.used : start + 2;
      // Drawing options such as "c Blue" come in pairs, and may follow the ends at once.
      const hasValue = row.used > end && (row.used === end + 1 || !Number.isNaN(Number(row.cell(end))));
      for (let column = start + 1; column < end; column++) {
        network.addEdge(node, placeIn(row, column, count, first));
        network.attributes.addValue(hasValue ? row.cell(end) : undefined, row.line);
      }
      if (isDirected) network.directed += end - start - 1;
    });
  }

  private readMatrix(): void {
    const { row, network, firstMode } = this;
    const columns = this.count - firstMode;
    const size = (firstMode || columns) * columns;
    const matrix = `the matrix at line ${row.line}, which has ${formatCount(size)} entries`;
    let at = 0;
    this.eachRow(() => {
      for (let column = 0; column < row.used; column++, at++) {
        if (at >= size)
          throw refusal`[too-many-entries] Line ${{ line: row.line }} goes past the end of ${matrix}.`;
        const entry = entryIn(row, column);
        if (entry === 0) continue;
        network.addEdge(Math.floor(at / columns), firstMode + (at % columns));
        network.attributes.addValue(entry, row.line, entry !== 1);
      }
    });
    if (at < size) throw refusal`[cut-short] The file is cut short in ${matrix}.`;
  }

  /** A partition or a vector has a *Vertices line of its own, and then a value for each vertex. */
  private readColumn(title: string): void {
    const { row, network } = this;
    const name = title.replace(/^"|"$/g, "").replace(/\.(clu|vec|per)$/i, "");
    this.eachRow(() => {});
    if (!this.hasRow || !/^\*\s*vertices/i.test(row.text())) return;
    let node = 0;
    this.eachRow(() => {
      if (node < this.count) network.columns.set(name, node++, row.cell(0));
    });
  }
}
