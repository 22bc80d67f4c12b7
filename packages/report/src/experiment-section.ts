// One experiment's part of a study's report.

import { isSearch } from "@gnna/core/study/cell.ts";
import { type ExperimentView, lowest, type Point } from "./experiment-view.ts";
import { agreementFigure } from "./figures/agreement.ts";
import type { Figure } from "./figures/chart.ts";
import { coverageFigure, phiFigure } from "./figures/composition.ts";
import { convergenceFigure } from "./figures/convergence.ts";
import { courseFigures } from "./figures/course.ts";
import { leadFigure } from "./figures/lead.ts";
import { objectiveFigure, simulatedFigure } from "./figures/objective.ts";
import { surfaceFigure } from "./figures/surface.ts";
import { bestMatch, compareObjectives, experimentFinding, simulationFinding } from "./findings.ts";
import { heldOutTable } from "./held-out.ts";
import { bullets, type Content, html, table } from "./html.ts";
import { formatCount } from "./numbers.ts";
import { areaTable, orderFigures } from "./orders.ts";
import { figureGrid } from "./page.ts";
import { targetTable } from "./targets.ts";
import {
  budgetShare,
  byApproximation,
  capitalise,
  formatCost,
  formatError,
  formatPeople,
  isSampled,
  methodLabel,
  modelWords,
  plural,
  reproductionFinding,
} from "./wording.ts";

const MOST_CONVERGENCE_FIGURES = 12;

/** With `alone`, the page has already opened with this experiment's finding. */
export function experimentSection(view: ExperimentView, alone: boolean) {
  const heading = html`<h2 id="${view.name}">${view.title}</h2>\n<p class="quiet">${settingsOf(view)}</p>`;
  const courses = coursesOf(view);
  const orders = orderFigures(view);
  const { heldOut } = view.outcome;
  const check =
    heldOut &&
    html`<h3>On held-out days</h3>${heldOutTable(heldOut, view.nodes, modelWords(view.settings).objective)}`;
  const closing = html`${targetTable(view)}${areaTable(view)}${check}\n${bullets(notesOf(view))}`;
  if (view.shown.length === 0) {
    return {
      body: html`${heading}${!alone && html`<p>${experimentFinding(view)}</p>`}${figureGrid([...orders, ...courses])}${closing}`,
      figures: [...orders, ...courses],
    };
  }

  const searches = view.shown.filter(isSearch);
  const [convergence, ...otherWalks] = convergenceFigures(view);
  const figures = [
    objectiveFigure(view),
    ...orders,
    ...(isSampled(view.settings)
      ? [leadFigure(view), ...courses]
      : [simulatedFigure(view), leadFigure(view), agreementFigure(view)]),
    ...searches.flatMap((method) => [phiFigure(view, method), coverageFigure(view, method)]),
    convergence,
    surfaceFigure(view),
  ].filter((figure) => figure !== undefined);
  const body = html`${heading}
${!alone && html`<p>${experimentFinding(view)} ${simulationFinding([view])}</p>`}
${figureGrid(figures)}
${otherWalks.length > 0 && html`<details><summary>Convergence at other budgets</summary>${figureGrid(otherWalks)}</details>`}
${valueTables(view)}
${closing}`;
  return { body, figures: [...figures, ...otherWalks] };
}

function settingsOf({ nodes, search, seeds, shown, name, outcome }: ExperimentView): string {
  const most = outcome.cells.some(({ walk }) => walk?.iterations !== undefined) ? "up to " : "";
  const walk = `walk of ${plural(search.trials, "trial")} × ${most}${plural(search.iterations, "step")} with ${plural(search.layers, "layer")}`;
  return [
    plural(nodes, "node"),
    ...(shown.some(isSearch) ? [walk] : []),
    ...(shown.includes("refined") ? [`refinement effort ${search.effort}`] : []),
    seeds.length > 1 ? plural(seeds.length, "seed") : `seed ${seeds[0]}`,
    `${name} in results.csv`,
  ].join(" · ");
}

function coursesOf({ outcome: { courses }, name, title, nodes, settings }: ExperimentView): Figure[] {
  if (courses === undefined) return [];
  const subtitle = `${methodLabel(courses.method)}, ${formatCount(courses.size)} ${settings.target}. ${title}`;
  return courseFigures(courses, nodes, { prefix: `${name}-`, subtitle });
}

/** For the first seed. The budget of the finding comes first. */
function convergenceFigures(view: ExperimentView): Figure[] {
  const walks = view
    .pointsOf("gnna")
    .filter(({ budget, cells }) => budget > 0 && cells[0].walk?.histories.length);
  const first = bestMatch(view)?.own.budget ?? walks[walks.length >> 1]?.budget;
  const stride = Math.ceil(walks.length / MOST_CONVERGENCE_FIGURES);
  const chosen = [
    ...walks.filter(({ budget }) => budget === first),
    ...walks.filter(({ budget }, at) => budget !== first && at % stride === 0),
  ];
  return chosen.flatMap(({ budget, cells: [{ seed, walk }] }) => {
    if (!walk) return [];
    const others = view.outcome.cells.flatMap(({ method, objective: value, ...cell }) =>
      cell.budget === budget && cell.seed === seed && value !== undefined ? [{ method, value }] : [],
    );
    const baselines = others.filter(({ method }) => !isSearch(method));
    const levels = [
      ...others.filter(({ method }) => method === "refined"),
      ...(baselines.length > 0 ? [lowest(baselines, ({ value }) => value)] : []),
    ];
    return convergenceFigure({
      name: `${view.name}-convergence-${budget}`,
      subtitle: `${view.title}, budget ${formatCost(budget)}, seed ${seed}`,
      settings: view.settings,
      iterations: walk.iterations ?? view.search.iterations,
      histories: walk.histories,
      levels: levels.map(({ method, value }) => ({ ...view.seriesOf(method), value })),
    });
  });
}

function valueTables(view: ExperimentView): Content {
  const { whole, settings, outcome } = view;
  const counted = capitalise(modelWords(settings).counted);
  const without =
    outcome.unprotected !== undefined && `With no plan: ${formatPeople(outcome.unprotected, whole)}. `;
  const simulated = view.shown.filter((method) => view.pointsOf(method).some((point) => point.simulated));
  const margin = ({ simulated: band }: Point) =>
    band ? ` ± ${formatError((band.high - band.low) / 2, band.high, whole)}` : "";
  const hint = html`<p class="quiet">${without}The lowest of each row is bold. A number links to its plan${view.seeds.length > 1 && " for the first seed"}.</p>`;
  if (isSampled(settings)) {
    return html`<h3>${counted}, with 95% intervals</h3>\n${valueTable(view, view.shown, ({ objective }) => objective.mean, margin)}\n${hint}`;
  }
  return html`<h3>${counted}${byApproximation(settings)}</h3>
${valueTable(view, view.shown, ({ objective }) => objective.mean)}
${hint}
${
  simulated.length > 0 &&
  html`<h3>${counted}, by Monte Carlo, with 95% intervals</h3>\n${valueTable(view, simulated, (point) => point.simulated?.mean, margin)}`
}`;
}

function valueTable(
  view: ExperimentView,
  methods: readonly string[],
  valueOfPoint: (point: Point) => number | undefined,
  suffixOf?: (point: Point) => string,
): Content {
  const columns = methods.map(
    (method) => new Map(view.pointsOf(method).map((point) => [point.budget, point])),
  );
  const rows = view.budgets.map((budget) => {
    const points = columns.map((column) => column.get(budget));
    const least = Math.min(...points.flatMap((point) => (point && valueOfPoint(point)) ?? []));
    const cells = points.map((point) => {
      const value = point && valueOfPoint(point);
      if (point === undefined || value === undefined) return "failed";
      const text = formatPeople(value, view.whole);
      const number =
        compareObjectives(view.settings, value, least) === 0 ? html`<strong>${text}</strong>` : text;
      const { plan } = point.cells[0];
      return [plan ? html`<a href="${plan}">${number}</a>` : number, suffixOf?.(point)];
    });
    return [`${formatCost(budget)} (${budgetShare(budget, view.items)})`, ...cells];
  });
  const unit = view.settings.cost === undefined ? view.settings.target : "cost";
  return table([`Budget, ${unit}`, ...methods.map(methodLabel)], rows);
}

function notesOf({ outcome }: ExperimentView): string[] {
  return [
    ...reproductionFinding(outcome),
    ...(outcome.notices ?? []),
    ...new Set(
      outcome.cells.flatMap(({ method, note, budget }) => {
        const place = isSearch(method) && budget !== undefined ? `, budget ${formatCost(budget)}` : "";
        return note ? [`${methodLabel(method)}${place}: ${note}`] : [];
      }),
    ),
  ];
}
