// The part of an experiment's report that is about priority lists.
import type { CellRecord } from "@gnna/core/study/study-result.ts";
import { type ExperimentView, mean } from "./experiment-view.ts";
import type { Figure } from "./figures/chart.ts";
import { curvesFigure } from "./figures/curves.ts";
import { type Content, html, table } from "./html.ts";
import { AREA_NOTE, formatArea, formatCost, formatPeople, methodLabel } from "./wording.ts";

/** Each goal with its cells that have a curve, the longest lists last. */
function goalsWithCurves(view: ExperimentView): { label: string; cells: CellRecord[] }[] {
  const { budgets, until = [], outcome, whole } = view;
  const listed = outcome.cells.filter(({ curve }) => curve);
  return [
    ...budgets.map((budget) => ({
      label: `budget ${formatCost(budget)}`,
      cells: listed.filter((cell) => cell.budget === budget),
    })),
    ...until.toReversed().map((target) => ({
      label: `target ${formatPeople(target, whole)}`,
      cells: listed.filter((cell) => cell.until === target),
    })),
  ].filter(({ cells }) => cells.length > 0);
}

/** The first seed's curves for the last goal. */
export function orderFigures(view: ExperimentView): Figure[] {
  const goal = goalsWithCurves(view).at(-1);
  if (goal === undefined) return [];
  const curves = goal.cells.flatMap(({ method, seed, curve }) =>
    curve && seed === goal.cells[0].seed ? [{ ...view.seriesOf(method), ...curve }] : [],
  );
  const naming = { name: `${view.name}-order`, subtitle: `${view.title}, ${goal.label}` };
  return [curvesFigure(naming, view.settings, curves)];
}

export function areaTable(view: ExperimentView): Content {
  const rows = goalsWithCurves(view).map(({ label, cells }) => [
    label,
    ...view.methods.map((method) => {
      const areas = cells.flatMap((cell) => (cell.method === method && cell.curve ? [cell.curve.area] : []));
      return areas.length > 0 ? formatArea(mean(areas)) : "failed";
    }),
  ]);
  if (rows.length === 0) return undefined;
  return html`<h3>Area under each order's curve</h3>
${table(["Goal", ...view.methods.map(methodLabel)], rows)}
<p class="quiet">${AREA_NOTE}</p>`;
}
