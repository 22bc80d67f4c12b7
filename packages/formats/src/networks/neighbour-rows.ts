// A table that is refused as an edge list may have a node and its neighbours in each row.
import type { Remedy } from "../ambiguity.ts";
import type { Table } from "../table/table.ts";
import { shapeOf } from "./column-profiles.ts";

export const AS_LISTS: Remedy = {
  options: { format: "adjlist" },
  when: "if each row is a node and its neighbours",
};

export const AS_LISTS_UNDER_HEADER: Remedy = {
  ...AS_LISTS,
  options: { ...AS_LISTS.options, header: true },
};

/** In lists of neighbours each node starts one row, and neighbours of every place start rows too. */
export function mayBeLists({ header, sample }: Table): boolean {
  const starts = new Set(sample.map(({ cells }) => cells[0]));
  const seconds = sample.map(({ cells }) => cells[1]);
  const further = sample.flatMap(({ cells }) => cells.slice(2));
  const shapes = new Set([...starts].filter((id) => /\d/.test(id ?? "")).map(shapeOf));
  const isNode = (id = ""): boolean => starts.has(id) || shapes.has(shapeOf(id));
  const repeatsNone = sample.every(({ cells }) => new Set(cells).size === cells.length);
  return (
    !header &&
    starts.size === sample.length &&
    repeatsNone &&
    seconds.some(isNode) &&
    further.some((id) => isNode(id) || seconds.includes(id))
  );
}
