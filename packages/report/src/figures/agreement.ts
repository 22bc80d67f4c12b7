import * as Plot from "@observablehq/plot";
import type { ExperimentView } from "../experiment-view.ts";
import { capitalise, modelWords } from "../wording.ts";
import { drawChart, FAINT_INK, type Figure } from "./chart.ts";
import { objectiveAxis } from "./lines.ts";

/** The objective against the simulation, one dot a plan. */
export function agreementFigure(view: ExperimentView): Figure | undefined {
  const groups = view.shown
    .map((method) => ({
      ...view.seriesOf(method),
      dots: view
        .pointsOf(method)
        .flatMap(({ objective, simulated }) => (simulated ? [{ x: objective.mean, ...simulated }] : [])),
    }))
    .filter(({ dots }) => dots.length > 0);
  if (groups.length === 0) return undefined;
  const values = groups.flatMap(({ dots }) => dots.flatMap(({ x, low, high }) => [x, low, high]));
  const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const { settings } = view;
  const { approximation = "objective", simulationNote = "" } = modelWords(settings);
  return {
    name: `${view.name}-agreement`,
    caption:
      `Each mark is a plan. On the diagonal the two agree; under it, the ${approximation} overstates the harm. ${simulationNote}`.trim(),
    svg: drawChart({
      title: `${capitalise(approximation)} against simulation`,
      subtitle: view.title,
      legend: groups,
      x: objectiveAxis(settings, `by the ${approximation}`, values),
      y: objectiveAxis(settings, "by Monte Carlo", values),
      marks: [
        Plot.line(ends, { x: Plot.identity, y: Plot.identity, stroke: FAINT_INK, strokeWidth: 1 }),
        ...groups
          .toReversed()
          .map(({ dots, color, symbol }) => [
            Plot.ruleX(dots, { x: "x", y1: "low", y2: "high", stroke: color }),
            Plot.dot(dots, { x: "x", y: "mean", fill: color, symbol, r: 4 }),
          ]),
      ],
    }),
  };
}
