// What a searched plan is made of, against the budget: which baseline it resembles, and whom it covers.

import { groupingOf } from "@gnna/core/models/settings.ts";
import type { CellRecord } from "@gnna/core/study/study-result.ts";
import * as Plot from "@observablehq/plot";
import { type ExperimentView, groupBy, mean } from "../experiment-view.ts";
import { GROUP_COLORS, type Series } from "../series.ts";
import { planPhrase } from "../wording.ts";
import { drawChart, type Figure } from "./chart.ts";
import { budgetAxis, lineMarks, percentTick } from "./lines.ts";

/** From young to old, in steps of the viridis scale, which keeps its order for colour-blind readers. */
const AGE_LOOKS: Omit<Series, "label">[] = [
  { color: "#a5c91e", symbol: "circle" },
  { color: "#22a884", symbol: "triangle" },
  { color: "#355f8d", symbol: "diamond" },
  { color: "#440154", symbol: "square" },
];

/** For each key that the cells name, its mean over the seeds at each budget. */
function curvesOf(
  view: ExperimentView,
  method: string,
  read: (cell: CellRecord) => { key: string; value: number }[],
) {
  const values = view
    .pointsOf(method)
    .flatMap(({ budget, cells }) => cells.flatMap(read).map((each) => ({ ...each, budget })));
  return [...groupBy(values, ({ key }) => key)].map(([key, own]) => ({
    key,
    points: [...groupBy(own, ({ budget }) => budget)].map(([budget, seeds]) => ({
      budget,
      mean: mean(seeds.map(({ value }) => value)),
    })),
  }));
}

export function phiFigure(view: ExperimentView, method: string): Figure | undefined {
  const curves = curvesOf(view, method, ({ phi = [] }) =>
    phi.map(({ baseline, value }) => ({ key: baseline, value })),
  );
  if (curves.length === 0) return undefined;
  const lines = curves.map(({ key, points }) => ({ ...view.seriesOf(key), dashes: undefined, points }));
  return {
    name: `${view.name}-phi-${method}`,
    caption:
      "The correlation between being in this plan and being in a baseline's: 1 is the same plan, 0 is unrelated.",
    svg: drawChart({
      title: `Which baseline ${planPhrase(method)} resembles`,
      subtitle: view.title,
      legend: lines,
      x: budgetAxis(view),
      y: { label: "Phi coefficient", ticks: 6 },
      marks: [Plot.ruleY([0]), Plot.ruleY([1], { strokeOpacity: 0.1 }), ...lineMarks(view, lines)],
    }),
  };
}

export function coverageFigure(view: ExperimentView, method: string): Figure | undefined {
  const curves = curvesOf(view, method, ({ coverage = [] }) =>
    coverage.map(({ ages, value }) => ({ key: ages, value })),
  );
  if (curves.length === 0) return undefined;
  const isByAge = groupingOf(view.settings) === undefined;
  const lookOf = (key: string, at: number): Series =>
    isByAge
      ? { ...AGE_LOOKS[at], label: `Ages ${key}` }
      : { label: key, color: GROUP_COLORS[at % GROUP_COLORS.length], symbol: "circle" };
  const lines = curves.map(({ key, points }, at) => ({ ...lookOf(key, at), points }));
  return {
    name: `${view.name}-ages-${method}`,
    caption: "The share of each group that is in the plan.",
    svg: drawChart({
      title: `Whom ${planPhrase(method)} covers`,
      subtitle: view.title,
      legend: lines.toReversed(),
      x: budgetAxis(view),
      y: {
        label: "Share of the group covered",
        tickFormat: percentTick,
        zero: true,
        nice: true,
        ticks: 6,
      },
      marks: lineMarks(view, lines),
    }),
  };
}
