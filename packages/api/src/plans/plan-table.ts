import { groupingOf } from "@gnna/core/models/settings.ts";
import { degreeOf, edgeTable } from "@gnna/core/network/graph.ts";
import { groupsIn } from "@gnna/core/network/groups.ts";
import { spendingAlong } from "@gnna/core/problem/curve.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import type { CellResult } from "@gnna/core/study/cell.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { formatCsv } from "@gnna/formats/write-csv.ts";

type Listed = Omit<CellResult, "objective">;
type Column = [name: string, valueAt: (row: number) => number];

/** plan.csv: each node or edge with why it is there, which is its effect, its degree and its features. */
export function planTable(problem: Problem, ids: readonly string[], cell: Listed): string {
  const { graph, features } = problem;
  const { order: items = cell.plan } = cell;
  const own = itemColumns(problem, items, cell);
  const ownNames = own.map(([name]) => name);
  const ownAt = (row: number) => own.map(([, valueAt]) => valueAt(row));
  const columns = [...sourceColumns(problem), ...features];
  const isTaken = (name: string) => RESERVED.has(name) || ownNames.includes(name);
  const names = ["degree", ...columns.map(([name]) => (isTaken(name) ? `feature_${name}` : name))];
  const grouping = groupingOf(problem.settings);
  const groups = grouping && groupsIn(problem.dataset, grouping);
  if (groups) names.push(names.includes("group") ? "group_name" : "group");
  const describe = (node: number) => [
    degreeOf(graph, node),
    ...columns.map(([, values]) => values[node]),
    ...(groups ? [groups.labels[groups.groupOf[node]]] : []),
  ];

  if (problem.target === "nodes") {
    const rows = Array.from(items, (node, row) => [ids[node], ...ownAt(row), ...describe(node)]);
    return formatCsv(["node", ...ownNames, ...names], rows);
  }
  const { sources, targets } = edgeTable(graph);
  const rows = Array.from(items, (edge, row) => {
    const ends = [sources[edge], targets[edge]];
    return [...ends.map((node) => ids[node]), ...ownAt(row), ...ends.flatMap(describe)];
  });
  const endNames = ["source", "target"].flatMap((end) => names.map((name) => `${end}_${name}`));
  return formatCsv(["source", "target", ...ownNames, ...endNames], rows);
}

/** Those that the cell has: the objective after the item, its effect, its cost, and the cost up to it. */
function itemColumns(problem: Problem, items: Int32Array, { effects, curve }: Listed): Column[] {
  const { costs } = problem;
  const spent = costs && curve && spendingAlong(problem, items);
  const columns: (Column | undefined)[] = [
    curve && ["objective", (row) => curve[row + 1]],
    effects && ["effect", (row) => Number(effects[row].toPrecision(6))],
    costs && ["cost", (row) => costs[items[row]]],
    spent && ["spent", (row) => spent[row + 1]],
  ];
  return columns.filter((column) => column !== undefined);
}

/** groups.csv: a group rule. */
export function groupTable({ rows }: NonNullable<PlanResult["groups"]>): string {
  const cells = rows.map(({ group, people, doses }) => [
    group,
    people,
    doses,
    Number((doses / people).toPrecision(4)),
  ]);
  return formatCsv(["group", "people", "doses", "coverage"], cells);
}

/** The columns, such as age, from which the model can work out one of its own. They explain it to the reader. */
function sourceColumns({ model, settings, dataset, features }: Problem): [string, Float64Array][] {
  return model.inputs.columns(settings).flatMap(({ derivedFrom }) => {
    const name = derivedFrom?.column.name ?? "";
    const values = features.has(name) ? undefined : dataset.columns.get(name);
    return values ? [[name, values]] : [];
  });
}

const RESERVED = new Set(["node", "source", "target", "effect", "degree"]);
