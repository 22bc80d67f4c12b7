// The searched plans' lead over the best baseline, which the objective's own scale often hides.
import { isSearch } from "@gnna/core/study/cell.ts";
import * as Plot from "@observablehq/plot";
import type { ExperimentView } from "../experiment-view.ts";
import { compareObjectives } from "../findings.ts";
import { isSampled, modelWords } from "../wording.ts";
import { drawChart, type Figure } from "./chart.ts";
import { budgetAxis, type Line, lineMarks, percentTick } from "./lines.ts";

/** A lead cannot pass 100%, but a loss has no bound, and would flatten all else. */
const WORST_DRAWN = -1;

export function leadFigure(view: ExperimentView): Figure | undefined {
  const lines = view.shown.filter(isSearch).flatMap((method) => linesOf(view, method));
  if (lines.length === 0) return undefined;
  const isCut = lines.some(({ points }) => points.some(({ mean }) => mean === WORST_DRAWN));
  const caption = [
    "How much less the plan leaves than the best baseline at the same budget. Below 0, a baseline is better.",
    lines.some(({ dashes }) => dashes) && "Dashed: the paired Monte Carlo difference, with 95% intervals.",
    isSampled(view.settings) && "Bands are 95% intervals of the paired difference.",
    isCut && "Marks at −100% stand for twice the baseline's harm or more.",
  ];
  const label = `${modelWords(view.settings).objective}: reduction from the baseline`;
  return {
    name: `${view.name}-lead`,
    caption: caption.filter(Boolean).join(" "),
    svg: drawChart({
      title: "Lead over the best baseline",
      subtitle: view.title,
      legend: lines,
      x: budgetAxis(view),
      y: { label, tickFormat: percentTick, nice: true, ticks: 6 },
      marks: [Plot.ruleY([0]), ...lineMarks(view, lines)],
    }),
  };
}

function linesOf(view: ExperimentView, method: string): Line[] {
  // A lead over a baseline that leaves nobody is no share of anything.
  const isAboveZero = (value: number) => compareObjectives(view.settings, value, 0) > 0;
  const leadOf = (excess: number, rival: number) => Math.max(WORST_DRAWN, -excess / rival);
  const matches = view.matchesOf(method);
  const searched = matches.flatMap(({ own: { budget, objective }, rival }) => {
    const theirs = rival.objective.mean;
    return isAboveZero(theirs) ? [{ budget, mean: leadOf(objective.mean - theirs, theirs) }] : [];
  });
  const simulated = matches.flatMap(({ own: { budget, simulated, difference } }) => {
    const theirs = simulated && difference ? simulated.mean - difference.mean : 0;
    if (!difference || !isAboveZero(theirs)) return [];
    const [mean, low, high] = [difference.mean, difference.high, difference.low].map((end) =>
      leadOf(end, theirs),
    );
    return [{ budget, mean, low, high }];
  });
  const series = view.seriesOf(method);
  if (isSampled(view.settings)) {
    const points = simulated.length > 0 ? simulated : searched;
    return points.length > 1 ? [{ ...series, points }] : [];
  }
  const lines: Line[] = [
    { ...series, points: searched },
    { ...series, label: `${series.label}, simulated`, symbol: "diamond", dashes: "5 3", points: simulated },
  ];
  return lines.filter(({ points }) => points.length > 1);
}
