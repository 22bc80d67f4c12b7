import * as Plot from "@observablehq/plot";
import type { ExperimentView } from "../experiment-view.ts";
import { formatCost, modelWords } from "../wording.ts";
import { drawChart, type Figure } from "./chart.ts";
import { percentTick } from "./lines.ts";

const VIRIDIS = ["#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"];

/** The objective over two weights. Its classes are quantiles, since a few plateaus lie far above the rest. */
export function surfaceFigure({
  name,
  title,
  settings,
  surface,
  outcome,
}: ExperimentView): Figure | undefined {
  if (!surface || !outcome.surface) return undefined;
  const { x, y, values } = outcome.surface;
  const sorted = values.flat().sort((a, b) => a - b);
  const rounded = (value: number) => Number(value.toPrecision(4));
  const levels = [...new Set(sorted.map(rounded))];
  const tops = [
    ...new Set(VIRIDIS.map((_, at) => levels[Math.ceil(((at + 1) * levels.length) / VIRIDIS.length) - 1])),
  ];
  const colorOf = (level: number) =>
    VIRIDIS[Math.round((level * (VIRIDIS.length - 1)) / Math.max(1, tops.length - 1))];

  // Neighbours of one class become one rectangle, which keeps the file small.
  const half = surface.span / (surface.points - 1);
  const strips = values.flatMap((row, up) => {
    const classes = row.map((value) => tops.findIndex((top) => rounded(value) <= top));
    const starts = [...classes.keys()].filter((at) => classes[at] !== classes[at - 1]);
    return starts.map((start, at) => ({
      x1: x[start] - half,
      x2: x[(starts[at + 1] ?? x.length) - 1] + half,
      y1: y[up] - half,
      y2: y[up] + half,
      fill: colorOf(classes[start]),
    }));
  });
  const centre = [[x[0] + surface.span, y[0] + surface.span]];
  return {
    name: `${name}-surface`,
    caption:
      "The objective as two weights move and the others stay. The ring marks the walk's best weights. Flat areas are equal or nearly equal plans.",
    svg: drawChart({
      title: `Loss surface: ${modelWords(settings).objective.toLowerCase()}`,
      subtitle: `${title}, budget ${formatCost(surface.budget)}`,
      legend: tops.map((top, level) => ({
        label: `up to ${percentTick(top)}`,
        color: colorOf(level),
        symbol: "square",
      })),
      x: { label: `Weight ${surface.weights[0]}` },
      y: { label: `Weight ${surface.weights[1]}`, grid: false },
      marks: [
        Plot.rect(strips, {
          x1: "x1",
          x2: "x2",
          y1: "y1",
          y2: "y2",
          fill: "fill",
          shapeRendering: "crispEdges",
        }),
        Plot.dot(centre, { r: 6, stroke: "#fff", strokeWidth: 2.5 }),
      ],
    }),
  };
}
