// Many programs open an edge list with its size: "nodes", "nodes edges" or "nodes nodes edges".

import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { counted, message, quoted } from "@gnna/core/wording.ts";
import { Ambiguity, type Remedy } from "../ambiguity.ts";
import type { Collector } from "../nodes/collector.ts";
import type { Row } from "../table/sample.ts";

/** Whether the row has the form of a size line. Only the rest of the file can tell if it is one. */
export function mayBeSizeLine({ cells }: Row): boolean {
  return cells.every(isWholeNumber) && (cells.length === 2 || (cells.length === 3 && cells[0] === cells[1]));
}

/** Call once all other rows are in. Throws when the row makes as much sense as an edge. */
export function isSizeLine({ cells, line, text }: Row, width: number, network: Collector): boolean {
  const nodeCount = Number(cells[0]);
  const edgeCount = Number(cells.at(-1));
  if (edgeCount !== network.edgeCount || edgeCount < 2 || firstNumber(network, nodeCount) === undefined)
    return false;
  if (cells.length !== width || cells.length === 3 || edgeCount > nodeCount) return true;
  throw new Ambiguity(
    message`[ambiguous-header] Line ${{ line }} (${quoted({ text })}) may be an edge, or the numbers of nodes and edges.`,
    headerRemedies("if it holds those numbers"),
  );
}

export function headerRemedies(whenHeader: string): Remedy[] {
  return [
    { options: { header: true }, when: whenHeader },
    { options: { header: false }, when: "if it is an edge" },
  ];
}

export function fitsNodeCount(count: number, network: Collector): boolean {
  return firstNumber(network, count) !== undefined;
}

/** Adds the nodes that the count promises and no edge names. */
export function applyNodeCount(count: number, network: Collector): void {
  const first = firstNumber(network, count);
  const { ids } = network.nodes;
  const countsEdges = count === network.edgeCount && !ids.some((id) => Number(id) >= count - 1);
  if (first === undefined || countsEdges) {
    network.notices.push(
      message`[count-not-used] The count above the edges (${counted({ count })}) is not used.`,
    );
    return;
  }
  const before = ids.length;
  network.addNumberedNodes(count, { first });
  network.notices.push(
    message`[isolated-nodes-added] The first line counts ${counted({ count })} nodes, numbered from
      ${{ first }}. Isolated nodes added: ${counted({ otherCount: ids.length - before })}.`,
  );
}

/** 0 or 1 if the ids are among `count` numbers that start there. */
function firstNumber({ nodes: { ids } }: Collector, count: number): number | undefined {
  const first = ids.includes("0") ? 0 : 1;
  return ids.every((id) => /^(0|[1-9]\d*)$/.test(id) && Number(id) < first + count) ? first : undefined;
}
