// Lines against the budget, which most of a study's figures are.
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import * as Plot from "@observablehq/plot";
import type { ExperimentView } from "../experiment-view.ts";
import type { Series } from "../series.ts";
import { actionOf, modelWords } from "../wording.ts";

export interface Line extends Series {
  /** Budgets are counts. `low` and `high` span a band. */
  readonly points: readonly { budget: number; mean: number; low?: number; high?: number }[];
}

const MOST_DOTS = 40;

export function percentTick(share: number): string {
  return `${Number((100 * share).toPrecision(6))}%`.replace("-", "−");
}

export function budgetAxis({ settings }: ExperimentView): Plot.ScaleOptions {
  return {
    label:
      settings.cost === undefined
        ? `${actionOf(settings)} (share of all ${settings.target})`
        : `Budget (share of the cost of all ${settings.target})`,
    tickFormat: percentTick,
    ticks: 7,
    zero: true,
    insetRight: 8,
  };
}

/** The first line is drawn on top. */
export function lineMarks({ items }: ExperimentView, lines: readonly Line[]): Plot.Markish[] {
  const x = ({ budget }: { budget: number }) => budget / items;
  return lines.toReversed().map(({ points, color, symbol, dashes }) => {
    const banded = points.some(({ low = 0, high = 0 }) => high > low) ? points : [];
    return [
      Plot.areaY(banded, { x, y1: "low", y2: "high", fill: color, fillOpacity: 0.2 }),
      Plot.ruleX(banded, { x, y1: "low", y2: "high", stroke: color }),
      Plot.line(points, {
        x,
        y: "mean",
        stroke: color,
        strokeWidth: dashes ? 1.5 : 2.4,
        strokeDasharray: dashes,
      }),
      points.length <= MOST_DOTS ? Plot.dot(points, { x, y: "mean", fill: color, symbol, r: 3.4 }) : null,
    ];
  });
}

/** Logarithmic for values that span so much that the small values would vanish. */
export function objectiveAxis(
  settings: ProblemSettings,
  unit: string,
  values: readonly number[],
): Plot.ScaleOptions {
  const label = `${modelWords(settings).objective} ${unit}`;
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  if (!modelWords(settings).spansMagnitudes || least <= 0 || most < 100 * least) {
    return { label, tickFormat: percentTick, domain: [0, most || 0.01], nice: true, ticks: 6 };
  }
  const domain = [least / 1.4, most * 1.4];
  const ticks = Array.from({ length: 16 }, (_, power) => Number(`1e-${power}`));
  return {
    label: `${label}, log scale`,
    type: "log",
    domain,
    ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]),
    tickFormat: percentTick,
  };
}
