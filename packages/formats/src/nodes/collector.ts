// What every reader fills in as it goes, and the notices on what a simple undirected network cannot hold.
import type { NetworkDraft } from "@gnna/core/network/build-network.ts";
import { countNotice, type Message, message, quote } from "@gnna/core/wording.ts";
import { EdgeAttributes } from "../edges/edge-attributes.ts";
import type { EdgeValues } from "../edges/edge-values.ts";
import { doubled } from "../growing.ts";
import { checkLimit } from "../limits.ts";
import type { ReadRequest } from "../read-options.ts";
import { IdTable } from "./id-table.ts";
import { NodeColumns } from "./node-columns.ts";

export interface Draft extends NetworkDraft {
  readonly reading?: EdgeValues["reading"];
  /** The line that declares each node, where the format has such lines. */
  readonly nodeLines?: readonly number[];
}

export class Collector {
  readonly nodes = new IdTable();
  readonly columns = new NodeColumns();
  readonly notices: Message[] = [];
  readonly attributes: EdgeAttributes;
  readonly nodeLines: number[] = [];
  /** The number of edges that had a direction. */
  directed = 0;

  private ends: Int32Array = new Int32Array(1 << 10);
  private endCount = 0;
  private declared?: Int32Array;
  private redeclared = 0;

  /** `place` words where an edge stands, for input that has no lines. */
  constructor(request: ReadRequest, place?: (edge: number) => string) {
    this.attributes = new EdgeAttributes(request, place);
  }

  get edgeCount(): number {
    return this.endCount / 2;
  }

  /** Adds a node from a format's list of nodes. From then on, ids that only edges name get a notice. */
  declareNode(id: string, line?: number): number {
    const node = this.nodes.nodeOf(id);
    if (line !== undefined) this.nodeLines[node] = line;
    this.declared ??= new Int32Array(1 << 10);
    while (node >= this.declared.length) this.declared = doubled(this.declared);
    this.redeclared += this.declared[node];
    this.declared[node] = 1;
    return node;
  }

  /** Adds nodes with the ids first, first + 1 and so on, and returns the node of the first. */
  addNumberedNodes(
    count: number,
    { first = 1, prefix = "", line }: { first?: number; prefix?: string; line?: number },
  ): number {
    const start = this.nodes.ids.length;
    checkLimit("nodes", count + (prefix ? start : 0), line);
    for (let number = first; number < first + count; number++) this.nodes.nodeOf(prefix + number);
    return start;
  }

  addEdge(a: number, b: number): void {
    if (this.endCount === this.ends.length) this.ends = doubled(this.ends);
    this.ends[this.endCount++] = a;
    this.ends[this.endCount++] = b;
    if ((this.endCount & 0xfff) === 2) checkLimit("edges", this.edgeCount);
  }

  addEdgeByIds(a: string, b: string): void {
    this.addEdge(this.nodes.nodeOf(a), this.nodes.nodeOf(b));
  }

  /** The ids come from the first of `nameColumns` that gives each node a name of its own, if there is one. */
  draft(nameColumns: readonly string[] = [], values?: EdgeValues): Draft {
    checkLimit("edges", this.edgeCount);
    const { declared, nodeLines } = this;
    const edges: EdgeValues = values ?? (this.edgeCount > 0 ? this.attributes.values() : { notices: [] });
    const { ids } = this.nodes;
    const undeclared = declared ? ids.filter((_, node) => declared[node] !== 1) : [];
    let names: string[] | undefined;
    for (const column of nameColumns) names ??= this.columns.takeIfDistinct(column, ids.length);
    const { columns, textColumns, notices } = this.columns.typed(ids.length);
    const unusable = names
      ? undefined
      : nameColumns.find((name) => columns.has(name) || textColumns.has(name));
    return {
      ids: names ?? ids,
      ends: this.ends.subarray(0, this.endCount),
      columns,
      textColumns,
      rows: edges.rows,
      reading: edges.reading,
      nodeLines,
      notices: [
        ...this.notices,
        ...(unusable
          ? [
              message`[nodes-numbered] Not every node has a ${{ unusable }} of its own, so the file's node
                numbers are the ids.`,
            ]
          : []),
        ...countNotice(
          "undeclared-nodes",
          "Nodes added that only edges name",
          undeclared.length,
          `such as ${quote(undeclared[0] ?? "")}`,
        ),
        ...countNotice("repeated-nodes", "Repeated nodes merged", this.redeclared),
        ...notices,
        ...edges.notices,
        ...countNotice("directions-ignored", "Edge directions ignored", this.directed),
      ],
    };
  }
}
