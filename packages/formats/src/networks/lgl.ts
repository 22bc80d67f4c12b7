// LGL, as igraph writes it: "# NODE", and below it one neighbour a line, each with an optional weight.

import { isNumber, isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { message, quoted, refusal } from "@gnna/core/wording.ts";
import { Ambiguity } from "../ambiguity.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { linesOf } from "../table/lines.ts";
import type { Parsed } from "./network-reader.ts";

const HEAD = /^#\s*([^\s#,;]+)$/;

export function readLgl(text: Text, options: ReadRequest): Parsed {
  const network = new Collector(options);
  let node = -1;
  for (const { line, content } of linesOf(text)) {
    const head = HEAD.exec(content)?.[1];
    const [other, weight, more] = content.split(/\s+/, 3);
    if (head !== undefined) node = network.nodes.nodeOf(head);
    else if (node < 0 || more !== undefined)
      throw refusal`[malformed-line] Line ${{ line }} is neither "# node" nor a neighbour below one:
        ${quoted({ content })}.`;
    else {
      network.addEdge(node, network.nodes.nodeOf(other));
      network.attributes.addValue(weight, line);
    }
  }
  return { draft: network.draft() };
}

/** An edge list may have comments of one word too, but they are not its nodes. Throws where both fit. */
export function isLgl(text: Text): boolean {
  const heads = new Set<string>();
  const neighbours = new Set<string>();
  let areAllPairsOfNumbers = true;
  let hasWeights = false;
  let hasHeadAmongRows = false;
  for (const { content } of linesOf(text)) {
    const head = HEAD.exec(content)?.[1];
    const [other, weight, more] = content.split(/\s+/, 3);
    if (head !== undefined) {
      heads.add(head);
      hasHeadAmongRows ||= neighbours.size > 0;
    } else {
      if (heads.size === 0 || more !== undefined || /[#,;|]/.test(other) || (weight && !isNumber(weight)))
        return false;
      // A title above numbered nodes settles it at once, which spares a large edge list this pass.
      if (neighbours.size === 0 && isNumber(other) && weight && ![...heads].some(isNumber)) return false;
      neighbours.add(other);
      hasWeights ||= weight !== undefined;
      areAllPairsOfNumbers &&= isWholeNumber(other) && isWholeNumber(weight ?? "");
    }
  }
  if (neighbours.size === 0) return false;
  if (!hasWeights) return true;
  if (heads.size < 2) return false;
  const isHeadANeighbour = [...heads].some((head) => neighbours.has(head));
  if (isHeadANeighbour && !areAllPairsOfNumbers) return true;
  if (!isHeadANeighbour && (areAllPairsOfNumbers || !hasHeadAmongRows)) return false;
  throw new Ambiguity(
    message`[ambiguous-format] The lines that start with # may be comments, or the nodes of an LGL file.`,
    [
      {
        options: { format: "lgl" },
        when: "if the other lines are neighbours and weights",
      },
      { options: { format: "edgelist" }, when: "if they are edges" },
    ],
  );
}
