// The objective against the budget, as searched and as simulated, and the lead over the best baseline.
import { isSearch } from "@gnna/coordinator/study/prepared-study.ts";
import * as Plot from "@observablehq/plot";
import type { Band, ExperimentView, Point } from "../experiment-view.ts";
import { compareObjectives } from "../findings.ts";
import { MODEL_WORDS } from "../wording.ts";
import { drawBars, NO_PLAN } from "./bars.ts";
import { drawChart, FAINT_INK, type Figure } from "./chart.ts";
import { budgetAxis, type Line, lineMarks, objectiveAxis, percentTick } from "./lines.ts";
import type { SeriesOfMethod } from "./series.ts";

function linesOf(
  view: ExperimentView,
  seriesOf: SeriesOfMethod,
  bandOf: (point: Point) => Band | undefined,
): Line[] {
  return view.shown.flatMap((method) => {
    const points = view.pointsOf(method).flatMap((point) => {
      const band = bandOf(point);
      return band ? [{ budget: point.budget, ...band }] : [];
    });
    return points.length > 0 ? [{ ...seriesOf(method), points }] : [];
  });
}

function drawObjective(view: ExperimentView, title: string, lines: Line[], unprotected?: number): string {
  const { model } = view.settings;
  const heading = { title, subtitle: view.title };
  const reference = unprotected === undefined ? [] : [unprotected];
  if (view.budgets.length === 1) {
    const bars = lines.map(({ points, ...series }) => ({ ...series, ...points[0] }));
    return drawBars(heading, { model, nodes: view.nodes }, [
      ...bars,
      ...reference.map((mean) => ({ ...NO_PLAN, mean })),
    ]);
  }
  const values = lines.flatMap(({ points }) =>
    points.flatMap(({ mean, low = mean, high = mean }) => [low, high]),
  );
  return drawChart({
    ...heading,
    legend: lines,
    x: budgetAxis(view),
    y: objectiveAxis(`${MODEL_WORDS[model].objective} (share of all nodes)`, [...values, ...reference]),
    marks: [
      Plot.ruleY(reference, { stroke: FAINT_INK, strokeDasharray: "1 3" }),
      Plot.text(reference, {
        y: Plot.identity,
        text: () => NO_PLAN.label,
        frameAnchor: "right",
        dy: -8,
        fill: FAINT_INK,
      }),
      ...lineMarks(view, lines),
    ],
  });
}

export function objectiveFigure(view: ExperimentView, seriesOf: SeriesOfMethod): Figure {
  const { model } = view.settings;
  const title = `${MODEL_WORDS[model].objective}${model === "dismantling" ? "" : ", by the mean field"}`;
  const seeds = view.seeds.length > 1 ? ` Means of ${view.seeds.length} seeds, with their range.` : "";
  const stages = view.shown[0] === "refined" ? " Refinement starts from the walk's plan." : "";
  return {
    name: `${view.name}-objective`,
    caption: `What each method's plan leaves. Lower is better.${stages}${seeds}`,
    svg: drawObjective(
      view,
      title,
      linesOf(view, seriesOf, ({ objective }) => objective),
      view.outcome.unprotected,
    ),
  };
}

export function simulatedFigure(view: ExperimentView, seriesOf: SeriesOfMethod): Figure | undefined {
  const lines = linesOf(view, seriesOf, ({ simulated }) => simulated);
  if (lines.length === 0) return undefined;
  return {
    name: `${view.name}-simulated`,
    caption:
      "The same plans under the stochastic model. Bands are 95% intervals, and may be thinner than the lines.",
    svg: drawObjective(view, `${MODEL_WORDS[view.settings.model].objective}, by Monte Carlo`, lines),
  };
}

export function leadFigure(view: ExperimentView, seriesOf: SeriesOfMethod): Figure | undefined {
  const { model } = view.settings;
  // A lead over a baseline that leaves nobody is no share of anything.
  const isAboveZero = (value: number) => compareObjectives(model, value, 0) > 0;
  const lines = view.shown.filter(isSearch).flatMap((method): Line[] => {
    const series = seriesOf(method);
    const matches = view.matchesOf(method);
    const searched = matches
      .filter(({ rival }) => isAboveZero(rival.objective.mean))
      .map(({ own, rival }) => ({ budget: own.budget, mean: 1 - own.objective.mean / rival.objective.mean }));
    const simulated = matches.flatMap(({ own: { budget, simulated, difference } }) => {
      const rival = simulated && difference ? simulated.mean - difference.mean : 0;
      if (!difference || !isAboveZero(rival)) return [];
      return [
        {
          budget,
          mean: -difference.mean / rival,
          low: -difference.high / rival,
          high: -difference.low / rival,
        },
      ];
    });
    const label = `${series.label}, simulated`;
    return [
      { ...series, points: searched },
      { ...series, label, symbol: "diamond" as const, dashes: "5 3", points: simulated },
    ].filter(({ points }) => points.length > 1);
  });
  if (lines.length === 0) return undefined;
  const bands = lines.some(({ dashes }) => dashes)
    ? " Dashed: the paired Monte Carlo difference, with 95% intervals."
    : "";
  return {
    name: `${view.name}-lead`,
    caption: `How much less the plan leaves than the best baseline at the same budget. Below 0, a baseline is better.${bands}`,
    svg: drawChart({
      title: "Lead over the best baseline",
      subtitle: view.title,
      legend: lines,
      x: budgetAxis(view),
      y: {
        label: `${MODEL_WORDS[model].objective}: share spared`,
        tickFormat: percentTick,
        nice: true,
        ticks: 6,
      },
      marks: [Plot.ruleY([0]), ...lineMarks(view, lines)],
    }),
  };
}
