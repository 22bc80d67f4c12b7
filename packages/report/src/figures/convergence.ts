import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import type { WalkResult } from "@gnna/core/walk/walk-result.ts";
import * as Plot from "@observablehq/plot";
import { lowest } from "../experiment-view.ts";
import type { Series } from "../series.ts";
import { isSampled, modelWords, shareOfAll } from "../wording.ts";
import { drawChart, type Figure } from "./chart.ts";
import { percentTick } from "./lines.ts";

interface Convergence {
  readonly name: string;
  readonly subtitle: string;
  readonly settings: ProblemSettings;
  readonly iterations: number;
  readonly histories: WalkResult["histories"];
  /** Levels to set the walk beside, such as the refined plan's. */
  readonly levels: readonly (Series & { value: number })[];
}

const BEST: Series = { label: "Best trial", color: "#0072b2", symbol: "square" };
const OTHERS: Series = { label: "Other trials", color: "#a3bfd3", symbol: "square" };

/** Each trial's objective against its step. */
export function convergenceFigure({
  name,
  subtitle,
  settings,
  iterations,
  histories,
  levels,
}: Convergence): Figure {
  // The start is step −1 and the first move step 0. Most gains come early, so the axis is logarithmic.
  const trials = histories.map((history) => [
    ...history.map(({ step, objective }) => [step + 2, objective]),
    [iterations + 1, history[history.length - 1].objective],
  ]);
  const best = lowest(trials, (trial) => trial[trial.length - 1][1]);
  const powers = Array.from({ length: String(iterations).length }, (_, power) => Number(`1e${power}`));
  return {
    name,
    caption: `Each trial starts from the same weights and takes only steps that improve its plan.${isSampled(settings) ? " Trials are shown on the few outbreaks that they are fitted to, and the dashed levels on fresh ones." : ""}`,
    svg: drawChart({
      title: "Convergence of each trial",
      subtitle,
      legend: [BEST, ...(trials.length > 1 ? [OTHERS] : []), ...levels],
      x: { label: "Step of the walk, log scale", type: "log", ticks: powers, tickFormat: ",d" },
      y: {
        label: `${modelWords(settings).objective} ${shareOfAll(settings)}`,
        tickFormat: percentTick,
        inset: 10,
        ticks: 6,
      },
      marks: [
        ...levels.map(({ value, color }) =>
          Plot.ruleY([value], { stroke: color, strokeWidth: 2, strokeDasharray: "5 3" }),
        ),
        ...trials.map((trial) => Plot.line(trial, { curve: "step-after", stroke: OTHERS.color })),
        Plot.line(best, { curve: "step-after", stroke: BEST.color, strokeWidth: 2.4 }),
      ],
    }),
  };
}
