import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import * as Plot from "@observablehq/plot";
import type { Series } from "../series.ts";
import { capitalise, formatPeople, modelWords } from "../wording.ts";
import { drawChart, shorten } from "./chart.ts";

interface Bar extends Pick<Series, "label" | "color"> {
  /** A share of the whole. */
  readonly mean: number;
  readonly low?: number;
  readonly high?: number;
}

export const NO_PLAN = { label: "No plan", color: "#b9bec5" };

/** Plans of one size side by side, in people. */
export function drawBars(
  heading: { title: string; subtitle: string },
  { settings, whole }: { settings: ProblemSettings; whole: number },
  bars: readonly Bar[],
): string {
  const y = (_: Bar, at: number) => at;
  const end = ({ mean, high = mean }: Bar) => whole * high;
  return drawChart({
    ...heading,
    height: Math.max(400, 120 + 30 * bars.length),
    marginLeft: 184,
    marginRight: 64,
    x: {
      label: capitalise(modelWords(settings).counted),
      domain: [0, Math.max(...bars.map(end)) || 1],
      ticks: 6,
      grid: true,
    },
    y: {
      type: "band",
      label: null,
      grid: false,
      padding: 0.35,
      tickSize: 0,
      tickFormat: (at) => shorten(bars[at].label, 20),
    },
    marks: [
      Plot.barX(bars, { y, x: ({ mean }: Bar) => whole * mean, fill: "color" }),
      Plot.ruleY(bars, { y, x1: ({ mean, low = mean }: Bar) => whole * low, x2: end, strokeWidth: 1.5 }),
      Plot.text(bars, {
        y,
        x: end,
        text: ({ mean }: Bar) => formatPeople(mean, whole),
        textAnchor: "start",
        dx: 6,
      }),
    ],
  });
}
