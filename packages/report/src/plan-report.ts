// The small report of one plan.

import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { drawBars, NO_PLAN } from "./figures/bars.ts";
import { convergenceFigure } from "./figures/convergence.ts";
import { courseFigures } from "./figures/course.ts";
import { curvesFigure } from "./figures/curves.ts";
import { networkFigures } from "./figures/network.ts";
import { compareObjectives } from "./findings.ts";
import { coverageSection } from "./group-coverage.ts";
import { heldOutFinding, heldOutTable } from "./held-out.ts";
import { bullets, type Content, html, table } from "./html.ts";
import { formatCount } from "./numbers.ts";
import { drawPage, figureGrid, type Report } from "./page.ts";
import type { Picture } from "./picture/picture.ts";
import { largeOutbreakFinding, leadOver, verdictAgainst, withError } from "./sampled-findings.ts";
import { methodSeries } from "./series.ts";
import {
  AREA_NOTE,
  actionOf,
  baselinePhrase,
  capitalise,
  caveatOf,
  describeProblem,
  formatArea,
  formatCost,
  formatGain,
  formatPeople,
  methodLabel,
  methodOf,
  modelWords,
  planPhrase,
  plural,
  reproductionFinding,
  wholeOf,
  withBudget,
} from "./wording.ts";

const MOST_ROWS = 25;

export function planReport(result: PlanResult, picture?: Picture): Report {
  const { settings, network, comparison, walk, objective, size } = result;
  const { target } = settings;
  const method = methodOf(result);
  const whole = wholeOf(settings, network);
  const title = describeProblem(
    network.path && network.path !== "-" ? network.path.replace(/^.*[\\/]/, "") : "the network",
    settings,
  );
  const rivals = result.baselines ?? [{ method: "degree", objective: comparison.degree }];
  const seriesOf = methodSeries([
    ...[...rivals, ...(result.curves ?? [])].map((rival) => rival.method),
    method,
  ]);

  const own = { ...seriesOf(method), mean: objective, low: result.interval?.[0], high: result.interval?.[1] };
  const others = rivals.map((rival) => ({ ...seriesOf(rival.method), mean: rival.objective }));
  // Under --until the walk may need more items than the refined plan.
  const walked = walk && method === "refined" ? [{ ...seriesOf("gnna"), mean: walk.objective }] : [];
  // With costs, plans for one budget differ in size.
  const isAlike = result.cost !== undefined || walk?.size === size;
  if (walk && walked.length > 0 && !isAlike) walked[0].label = `Walk, with ${formatCount(walk.size)}`;
  const bars = [
    { ...NO_PLAN, mean: comparison.none },
    ...others.filter(({ label }) => label !== own.label).reverse(),
    ...walked,
    own,
  ];
  const heading = { title: `${actionOf(settings)}: ${formatCount(size)}`, subtitle: title };
  const curves = result.curves?.map((curve) => ({ ...curve, ...seriesOf(curve.method) }));
  const figures = [
    ...(curves ? [curvesFigure({ name: "order", subtitle: title }, settings, curves)] : []),
    {
      name: "comparison",
      caption: "What the plan leaves, beside no plan and other plans with the same budget. Lower is better.",
      svg: drawBars(heading, { settings, whole }, bars),
    },
    ...(result.courses ? courseFigures(result.courses, network.nodes, { prefix: "", subtitle: title }) : []),
    ...(picture ? networkFigures(picture, title) : []),
  ];
  if (walk?.histories.length && settings.iterations) {
    const levels = isAlike ? [...(method === "refined" ? [own] : []), others[0]] : [];
    figures.push(
      convergenceFigure({
        name: "convergence",
        subtitle: `${title}, budget ${formatCost(walk.cost ?? walk.size)}`,
        settings,
        iterations: walk.iterations ?? settings.iterations,
        histories: walk.histories,
        levels: levels.map((level) => ({ ...level, value: level.mean })),
      }),
    );
  }

  const rows = result.plan
    .slice(0, MOST_ROWS)
    .map((item, at) => [
      [item].flat().join(" – "),
      formatPeople((result.curve ?? result.effects)[at], whole),
    ]);
  const { counted } = modelWords(settings);
  const column = curves ? `${capitalise(counted)} after it` : `More ${counted} if it alone is left out`;
  const body = html`${result.courses && html`<p class="check">${largeOutbreakFinding(result.courses)}</p>`}
${figureGrid(figures)}
${result.heldOut && html`<h2>Does it hold on other days?</h2>${heldOutTable(result.heldOut, network.nodes, modelWords(settings).objective)}`}
${areaTable(result)}${leadTable(result)}
${result.groups && coverageSection(result.groups)}
${
  !result.groups?.isRule &&
  html`<h2>The plan</h2>
<p>${size > MOST_ROWS && `These ${MOST_ROWS} ${curves ? "come first" : "matter most"}. `}The whole plan is in <a href="plan.csv">plan.csv</a>.</p>
${table([target === "nodes" ? "Node" : "Edge", column], rows)}`
}
<h2>About this run</h2>
<p>${plural(network.nodes, "node")} and ${plural(network.edges, "edge")}.
<a href="result.json">result.json</a> holds all that is needed to run it again.</p>
${bullets([...reproductionFinding(result), ...result.notices])}
<p class="quiet">${caveatOf([settings])} Made by gnna ${result.gnnaVersion}.</p>`;
  return drawPage({
    title,
    finding: [findingOf(result), result.heldOut && heldOutFinding(result.heldOut, network.nodes)]
      .filter(Boolean)
      .join(" "),
    body,
    figures,
  });
}

function areaTable({ curves }: PlanResult): Content {
  if (!curves) return undefined;
  const rows = curves.map(({ method, area, points }) => [
    methodLabel(method),
    formatArea(area),
    formatCost(points[points.length - 1][0]),
  ]);
  return html`<h2>Area under the curve</h2>
${table(["Order", "Area", "Spent in all"], rows)}
<p class="quiet">${AREA_NOTE}</p>`;
}

function leadTable({
  baselines,
  settings,
  network,
  runs,
  objective,
  standardError = 0,
}: PlanResult): Content {
  if (!baselines?.length) return undefined;
  const rows = baselines.map((rival) => [
    methodLabel(rival.method),
    withError(rival.objective, rival.standardError, network.nodes),
    leadOver(rival, network.nodes),
  ]);
  const heading = modelWords(settings).objective;
  return html`<h2>Against other plans</h2>
${table(["Plan", heading, "Our lead (95% interval)"], [["This plan", withError(objective, standardError, network.nodes), ""], ...rows])}
<p class="quiet">Means and standard errors over ${formatCount(runs ?? 0)} outbreaks. All plans meet the same ones, so a lead is known
more exactly than either mean.</p>`;
}

function findingOf(result: PlanResult): string {
  const { settings, network, comparison, objective, size, cost, totalCost, baselines } = result;
  const method = methodOf(result);
  const people = (share: number) => formatPeople(share, wholeOf(settings, network));
  const spent = capitalise(withBudget(cost ?? size, totalCost ?? network[settings.target], settings));
  const left = `${spent}, ${planPhrase(method)} leaves ${people(objective)} ${modelWords(settings).counted}`;
  const without = `${people(comparison.none)} with no plan`;
  if (result.groups?.isRule) {
    const others = ["random", "individual"].flatMap(
      (name) => baselines?.find((rival) => rival.method === name) ?? [],
    );
    const phrases = others.map((rival) => `${people(rival.objective)} by ${baselinePhrase(rival.method)}`);
    return `${left}, against ${phrases.join(", ")} and ${without}.`;
  }
  const [best] = baselines ?? [];
  if (best)
    return `${left}, against ${people(best.objective)} by ${baselinePhrase(best.method)} (${verdictAgainst(best)}) and ${without}.`;
  if (method === "degree") return `${left}, against ${without}.`;
  const isAhead = compareObjectives(settings, objective, comparison.degree) < 0;
  const lead = isAhead ? ` (${formatGain(objective, comparison.degree)} fewer)` : "";
  return `${left}, against ${people(comparison.degree)} by degree${lead} and ${without}.`;
}
