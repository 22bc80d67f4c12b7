import { messageOf } from "@gnna/core/input-error.ts";
import { edgeTable } from "@gnna/core/network/graph.ts";
import { spell } from "@gnna/core/spelling.ts";
import { networkFromGraphology as fromGraphology } from "@gnna/formats/graphology.ts";
import { readNetwork as readNetworkFile } from "@gnna/formats/read-network.ts";
import { readPlan as readPlanFile } from "@gnna/formats/read-plan.ts";
import { expect } from "vitest";

const withTexts = (read) => ({ ...read, notices: read.notices.map((notice) => spell(notice, "flags")) });

/** With notices and errors as the command words them. */
function asCommand(reader) {
  return (...inputs) =>
    reader(...inputs).then(withTexts, (error) => {
      throw Object.assign(error, { message: spell(messageOf(error), "flags") });
    });
}

export const readNetwork = asCommand(readNetworkFile);
export const readPlan = asCommand(readPlanFile);
export const networkFromGraphology = (graph, options = {}) => withTexts(fromGraphology(graph, options));

export const fileOf = (content, name = "file") => ({ name, bytes: Buffer.from(content) });

export function read(content, options = {}, table = undefined) {
  return readNetwork(fileOf(content), options, table === undefined ? undefined : fileOf(table, "table"));
}

/** A network in a form that is easy to write by hand: "a~b" for each edge, then isolated nodes, all sorted. */
export function outline({ graph, ids }) {
  const { sources, targets } = edgeTable(graph);
  const edges = Array.from(sources, (source, edge) => [ids[source], ids[targets[edge]]].sort().join("~"));
  const isolated = ids.filter((_, node) => graph.offsets[node] === graph.offsets[node + 1]);
  return [...edges.sort(), ...isolated.sort()].join(" ");
}

/** A column's values by id. */
export function columnOf({ ids, columns, textColumns }, name) {
  const values = columns.get(name) ?? textColumns.get(name);
  return Object.fromEntries(ids.map((id, node) => [id, values[node]]));
}

export function refusal(pattern) {
  return { name: "InputError", message: expect.stringMatching(pattern) };
}

/** An edge column's values by "a~b". */
export function edgeColumnOf({ graph, ids, edgeColumns }, name = "weight") {
  const { sources, targets } = edgeTable(graph);
  const keyOf = (edge) => [ids[sources[edge]], ids[targets[edge]]].sort().join("~");
  return Object.fromEntries(Array.from(edgeColumns.get(name), (value, edge) => [keyOf(edge), value]));
}
