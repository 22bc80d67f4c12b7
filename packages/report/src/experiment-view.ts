// An experiment as its report sees it: one point for each method and budget, averaged over the seeds.
import type { Estimate } from "@gnna/core/numeric/estimate.ts";
import { isSearch } from "@gnna/core/study/cell.ts";
import { networkOf } from "@gnna/core/study/prepared-study.ts";
import type { CellRecord, ExperimentRecord, StudyResult } from "@gnna/core/study/study-result.ts";
import { methodSeries, type SeriesOfMethod } from "./series.ts";
import { describeProblem, wholeOf } from "./wording.ts";

export type Band = Omit<Estimate, "standardError">;

type BudgetCell = CellRecord & { readonly budget: number };

export interface Point {
  readonly method: string;
  readonly budget: number;
  /** The mean over the seeds, with the lowest and the highest. */
  readonly objective: Band;
  /** The seeds share their draws, so the ends of their 95% intervals are averaged too. */
  readonly simulated?: Band;
  /** The same, for the paired difference from the baseline that simulated best. */
  readonly difference?: Band;
  /** One for each seed that has a result. */
  readonly cells: readonly CellRecord[];
}

/** A searched plan beside the best baseline at its budget. */
export interface Match {
  readonly own: Point;
  readonly rival: Point;
}

export interface ExperimentView extends ExperimentRecord {
  readonly title: string;
  readonly nodes: number;
  /** What an objective is a share of: the nodes, or their pairs. */
  readonly whole: number;
  /** The number or the cost of all nodes or edges, which a budget is a share of. */
  readonly items: number;
  /** The methods with results, the searches first. The walk is among them as the first stage of "refined". */
  readonly shown: readonly string[];
  readonly seriesOf: SeriesOfMethod;
  pointsOf(method: string): readonly Point[];
  matchesOf(method: string): readonly Match[];
}

/** The views of one report share their `seriesOf`. */
export function viewOf(
  result: StudyResult,
  experiment: ExperimentRecord,
  seriesOf = methodSeries(experiment.methods),
): ExperimentView {
  const network = networkOf(result, experiment);
  const solved = experiment.outcome.cells.filter(
    (cell): cell is BudgetCell => cell.objective !== undefined && cell.budget !== undefined,
  );
  const firstStages = solved.flatMap(({ method, budget, seed, walk }) =>
    method === "refined" && walk ? [{ method: "gnna", budget, seed, walk, objective: walk.objective }] : [],
  );
  const cells = experiment.methods.includes("gnna") ? solved : [...solved, ...firstStages];
  const byMethod = groupBy(cells, ({ method }) => method);
  const shown = [...new Set(["group", "refined", "gnna", ...experiment.methods])].filter((method) =>
    byMethod.has(method),
  );
  const points = new Map(
    [...byMethod].map(([method, own]) => [
      method,
      [...groupBy(own, ({ budget }) => budget).values()].map(pointOf),
    ]),
  );
  const pointsOf = (method: string) => points.get(method) ?? [];
  const baselines = groupBy(
    shown.filter((method) => !isSearch(method)).flatMap(pointsOf),
    ({ budget }) => budget,
  );
  return {
    ...experiment,
    title: describeProblem(network.name, experiment.settings),
    nodes: network.nodes,
    whole: wholeOf(experiment.settings, network),
    items: experiment.totalCost ?? network[experiment.settings.target],
    shown,
    seriesOf,
    pointsOf,
    matchesOf: (method) =>
      pointsOf(method).flatMap((own) => {
        // With nothing to choose, all plans are the same.
        const rivals = own.budget > 0 ? baselines.get(own.budget) : undefined;
        return rivals ? [{ own, rival: lowest(rivals, ({ objective }) => objective.mean) }] : [];
      }),
  };
}

function pointOf(cells: BudgetCell[]): Point {
  const values = cells.map(({ objective }) => objective as number).sort((a, b) => a - b);
  return {
    method: cells[0].method,
    budget: cells[0].budget,
    objective: { mean: mean(values), low: values[0], high: values[values.length - 1] },
    simulated: meanBand(cells.flatMap(({ simulated }) => simulated ?? [])),
    difference: meanBand(cells.flatMap(({ simulated }) => simulated?.difference ?? [])),
    cells,
  };
}

function meanBand(bands: readonly Band[]): Band | undefined {
  const of = (key: keyof Band) => mean(bands.map((band) => band[key]));
  return bands.length > 0 ? { mean: of("mean"), low: of("low"), high: of("high") } : undefined;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The first of the lowest. The list must not be empty. */
export function lowest<Item>(items: readonly Item[], valueOfItem: (item: Item) => number): Item {
  return items.reduce((best, item) => (valueOfItem(item) < valueOfItem(best) ? item : best));
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}
