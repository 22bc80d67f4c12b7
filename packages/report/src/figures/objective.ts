// The objective against the budget, as searched and as simulated.
import * as Plot from "@observablehq/plot";
import type { Band, ExperimentView, Point } from "../experiment-view.ts";
import { byApproximation, modelWords, shareOfAll } from "../wording.ts";
import { drawBars, NO_PLAN } from "./bars.ts";
import { drawChart, FAINT_INK, type Figure } from "./chart.ts";
import { budgetAxis, type Line, lineMarks, objectiveAxis } from "./lines.ts";

function linesOf(view: ExperimentView, bandOf: (point: Point) => Band | undefined): Line[] {
  return view.shown.flatMap((method) => {
    const points = view.pointsOf(method).flatMap((point) => {
      const band = bandOf(point);
      return band ? [{ budget: point.budget, ...band }] : [];
    });
    return points.length > 0 ? [{ ...view.seriesOf(method), points }] : [];
  });
}

function drawObjective(view: ExperimentView, title: string, lines: Line[], unprotected?: number): string {
  const { settings } = view;
  const heading = { title, subtitle: view.title };
  const reference = unprotected === undefined ? [] : [unprotected];
  if (view.budgets.length === 1) {
    const bars = lines.map(({ points, ...series }) => ({ ...series, ...points[0] }));
    return drawBars(heading, view, [...bars, ...reference.map((mean) => ({ ...NO_PLAN, mean }))]);
  }
  // One scale for the searched and the simulated figure, which stand side by side.
  const bands = view.shown
    .flatMap(view.pointsOf)
    .flatMap(({ objective, simulated }) => [objective, simulated ?? objective]);
  const values = [
    ...bands.flatMap(({ low, high }) => [low, high]),
    view.outcome.unprotected ?? bands[0].mean,
  ];
  return drawChart({
    ...heading,
    legend: lines,
    x: budgetAxis(view),
    y: objectiveAxis(settings, shareOfAll(settings), values),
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

export function objectiveFigure(view: ExperimentView): Figure {
  const { settings } = view;
  const title = `${modelWords(settings).objective}${byApproximation(settings)}`;
  const seeds = view.seeds.length > 1 ? ` Means of ${view.seeds.length} seeds, with their range.` : "";
  const stages = view.shown[0] === "refined" ? " Refinement starts from the walk's plan." : "";
  const lines = linesOf(view, ({ objective }) => objective);
  return {
    name: `${view.name}-objective`,
    caption: `What each method's plan leaves. Lower is better.${stages}${seeds}`,
    svg: drawObjective(view, title, lines, view.outcome.unprotected),
  };
}

export function simulatedFigure(view: ExperimentView): Figure | undefined {
  const lines = linesOf(view, ({ simulated }) => simulated);
  if (lines.length === 0) return undefined;
  return {
    name: `${view.name}-simulated`,
    caption:
      "The same plans under the stochastic model. Bands are 95% intervals, and may be thinner than the lines.",
    svg: drawObjective(view, `${modelWords(view.settings).objective}, by Monte Carlo`, lines),
  };
}
