// The objective along priority lists.
import type { CurveSummary } from "@gnna/core/problem/curve.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import * as Plot from "@observablehq/plot";
import type { Series } from "../series.ts";
import { actionOf, byApproximation, modelWords, shareOfAll } from "../wording.ts";
import { drawChart, type Figure } from "./chart.ts";
import { objectiveAxis } from "./lines.ts";

/** The first curve is drawn on top. */
export function curvesFigure(
  { name, subtitle }: { name: string; subtitle: string },
  settings: ProblemSettings,
  curves: readonly (Series & CurveSummary)[],
): Figure {
  const highest = Math.max(...curves.flatMap(({ points }) => points.map(([, objective]) => objective)));
  return {
    name,
    caption: "What is left after each item of each list. The smaller the area under a curve, the better.",
    svg: drawChart({
      title: `${modelWords(settings).objective} along the order${byApproximation(settings)}`,
      subtitle,
      legend: curves,
      x: { label: settings.cost === undefined ? actionOf(settings) : "Cost so far", zero: true, ticks: 7 },
      // Areas can be compared by eye only on a linear axis. The 0 rules out a logarithmic one.
      y: objectiveAxis(settings, shareOfAll(settings), [0, highest]),
      marks: curves
        .toReversed()
        .map(({ points, color, dashes }) =>
          Plot.line(points, { stroke: color, strokeWidth: dashes ? 1.5 : 2.4, strokeDasharray: dashes }),
        ),
    }),
  };
}
