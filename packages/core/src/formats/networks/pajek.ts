// Pajek's .net and .paj: each line that starts with a star opens a section of vertices, edges, lists of
// neighbours or matrix rows. A project file may go on with partitions and vectors, which become node columns.
import { InputError } from "../../input-error.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import { isWholeNumber } from "../table/cell-values.ts";
import { RowCursor, SPACES } from "../table/row-cursor.ts";
import { formatCount, quote } from "../wording.ts";
import type { Parsed } from "./network-reader.ts";
import { entryIn, placeIn } from "./numbered-cells.ts";

const STAR = 42;
const SHAPE = /^(ellipse|box|diamond|triangle|cross|empty|house|man|woman)$/;
const DRAWING_KEY = /^(s_size|[xy]_fact|phi|r|q|ic|bc|bw|lc|la|lr|lphi|fos|font|shape)$/;

export function readPajek(text: Text): Parsed {
  const reader = new PajekReader(new RowCursor(text.bytes, SPACES, { offset: 0, line: text.firstLine }));
  return { draft: reader.read().draft(["label"]) };
}

class PajekReader {
  private readonly network = new Collector();
  private count?: number;
  /** In a two-mode network, the number of nodes of the first kind. */
  private firstMode = 0;
  /** The name of a partition or vector whose own *Vertices line is yet to come. */
  private columnName?: string;
  private readRow = (): void => {
    throw new InputError(`Line ${this.row.line} comes before any *Vertices line: ${quote(this.row.text())}.`);
  };

  constructor(private readonly row: RowCursor) {}

  read(): Collector {
    const { row, network } = this;
    let isLabelled = false;
    while (row.advanceToRow()) {
      if (row.source[row.starts[0]] !== STAR) this.readRow();
      else if (!this.openSection()) break;
      isLabelled ||= this.readRow === this.readVertex && row.source[row.starts[0]] !== STAR && row.used > 1;
    }
    // Pajek shows a vertex that has no label by its number.
    for (let node = 0; isLabelled && node < network.nodes.ids.length; node++) {
      if (!network.columns.get("label", node)) network.columns.set("label", node, String(node + 1));
    }
    return network;
  }

  /** False at the start of a second network. */
  private openSection(): boolean {
    const { row, network } = this;
    const [, word, rest] = /^"?\*\s*([a-z]*)(.*)/is.exec(row.text()) ?? ["", "", ""];
    const section = word.toLowerCase();
    const startsNetwork = section === "network" || (section === "vertices" && this.columnName === undefined);
    if (startsNetwork && this.count !== undefined) {
      network.notices.push(`Only the first network is read. Another starts at line ${row.line}.`);
      return false;
    }
    const edges = /^(edges|arcs)(list)?$/.exec(section);
    if (section === "vertices") this.readRow = startsNetwork ? this.openVertices(rest) : this.openColumn();
    else if (edges) this.readRow = this.openEdges(edges[1] === "arcs", edges[2] !== undefined);
    else if (section === "matrix") this.readRow = this.openMatrix();
    else if (/^(partition|vector|permutation|cluster|hierarchy)$/.test(section)) {
      this.columnName = rest.trim().replace(/^"|"$|\.(clu|vec|per)"?$/gi, "") || section;
      this.readRow = () => {};
    } else if (/^(network|description)$/.test(section)) this.readRow = () => {};
    else
      throw new InputError(`Line ${row.line} opens a section that gnna does not know: ${quote(row.text())}.`);
    return true;
  }

  private nodeCount(): number {
    if (this.count !== undefined) return this.count;
    throw new InputError(`Line ${this.row.line} comes before any *Vertices line: ${quote(this.row.text())}.`);
  }

  private openVertices(rest: string): () => void {
    const [count, firstMode = ""] = rest.trim().split(/\s+/);
    if (!isWholeNumber(count)) throw new InputError(`Line ${this.row.line} lacks the number of vertices.`);
    this.count = Number(count);
    this.firstMode = isWholeNumber(firstMode) && Number(firstMode) < this.count ? Number(firstMode) : 0;
    this.network.addNumberedNodes(this.count, { line: this.row.line });
    return this.readVertex;
  }

  private readonly readVertex = (): void => {
    const { row, network } = this;
    const node = placeIn(row, 0, this.nodeCount());
    if (row.used > 1) network.columns.set("label", node, row.cell(1).trim());
    // networkx writes a node's attributes as pairs after its shape.
    const cells = row.cells();
    const shapeAt = cells.findIndex((cell, at) => at > 1 && SHAPE.test(cell));
    for (let at = shapeAt + 1; shapeAt > 0 && at + 1 < cells.length; at += 2) {
      if (!DRAWING_KEY.test(cells[at]) && cells[at] !== "label")
        network.columns.set(cells[at], node, cells[at + 1]);
    }
  };

  private openColumn(): () => void {
    const name = this.columnName as string;
    this.columnName = undefined;
    let node = 0;
    return () => {
      if (node < (this.count ?? 0)) this.network.columns.set(name, node++, this.row.cell(0));
    };
  }

  private openEdges(isDirected: boolean, isList: boolean): () => void {
    const { row, network } = this;
    const count = this.nodeCount();
    return () => {
      // In a network of several relations, "2: 5 7" is an edge of relation 2.
      const first = row.source[row.ends[0] - 1] === 58 ? 1 : 0;
      const node = placeIn(row, first, count);
      const end = isList ? row.used : first + 2;
      for (let column = first + 1; column < end; column++) network.addEdge(node, placeIn(row, column, count));
      if (isDirected) network.directed += end - first - 1;
      if (row.used > end && !Number.isNaN(Number(row.cell(end)))) network.weighted++;
    };
  }

  private openMatrix(): () => void {
    const { row, network, firstMode } = this;
    const columns = this.nodeCount() - firstMode;
    const size = (firstMode || columns) * columns;
    let at = 0;
    return () => {
      for (let column = 0; column < row.used; column++, at++) {
        if (at >= size)
          throw new InputError(`Line ${row.line} goes past the matrix's ${formatCount(size)} entries.`);
        const entry = entryIn(row, column);
        if (entry !== 0) network.addEdge(Math.floor(at / columns), firstMode + (at % columns));
        if (entry !== 0 && entry !== 1) network.weighted++;
      }
    };
  }
}
