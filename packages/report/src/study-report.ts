import { isSearch } from "@gnna/core/study/cell.ts";
import { failuresOf, type StudyResult } from "@gnna/core/study/study-result.ts";
import { experimentSection } from "./experiment-section.ts";
import { type ExperimentView, viewOf } from "./experiment-view.ts";
import {
  medianRatio,
  type Score,
  score,
  simulatedScore,
  simulationFinding,
  studyFinding,
} from "./findings.ts";
import { bullets, type Content, html, table } from "./html.ts";
import { formatCount } from "./numbers.ts";
import { drawPage, type Report } from "./page.ts";
import { methodSeries } from "./series.ts";
import { caveatOf, formatGain, methodLabel, plural } from "./wording.ts";

/** Beyond this a page is too heavy to open. The overview and results.csv still hold every experiment. */
const MOST_SECTIONS = 50;
const MOST_FAILURES = 20;

export function studyReport(result: StudyResult): Report {
  const seriesOf = methodSeries(result.experiments.flatMap(({ methods }) => methods));
  const views = result.experiments.map((experiment) => viewOf(result, experiment, seriesOf));
  const sections = views.slice(0, MOST_SECTIONS).map((view) => experimentSection(view, views.length === 1));
  const simulated = simulationFinding(views);
  const body = html`${simulated && html`<p class="check">${simulated}</p>`}
${failureNotice(failuresOf(result))}
${views.length > 1 && overview(views)}
${sections.map((section) => section.body)}
${about(result)}`;
  const figures = sections.flatMap((section) => section.figures);
  return drawPage({ title: result.title, finding: studyFinding(views), body, figures });
}

function failureNotice(failures: readonly string[]): Content {
  if (failures.length === 0) return undefined;
  return html`<div class="failure">${plural(failures.length, "part")} of this study failed. The findings rest on the
rest, and running it again tries these anew.${bullets(failures.slice(0, MOST_FAILURES))}</div>`;
}

function overview(views: readonly ExperimentView[]): Content {
  const tally = ({ wins, losses, total }: Score) =>
    total > 0 ? `${wins} / ${total - wins - losses} / ${losses}` : "";
  const lead = (ratio: number) =>
    Number.isFinite(ratio) ? `${ratio > 1 ? "−" : ""}${formatGain(ratio, 1)}` : "";
  const columns = [...new Set(views.flatMap(({ shown }) => shown.filter(isSearch)))]
    .flatMap((method) => [
      { name: methodLabel(method), cells: views.map((view) => tally(score([view], method))) },
      { name: "median lead", cells: views.map((view) => lead(medianRatio([view], method))) },
      { name: "simulated", cells: views.map((view) => tally(simulatedScore([view], method))) },
    ])
    .filter(({ cells }) => cells.some(Boolean));
  const rows = views.map(({ name, title }, at) => [
    at < MOST_SECTIONS ? html`<a href="#${name}">${title}</a>` : title,
    ...columns.map(({ cells }) => cells[at]),
  ]);
  return html`${table(["Experiment", ...columns.map(({ name }) => name)], rows)}
<p class="quiet">${columns.length > 0 && "Budgets won / tied / lost against the best baseline at each budget."}
${views.length > MOST_SECTIONS && `The first ${MOST_SECTIONS} experiments are drawn below; results.csv has them all.`}</p>`;
}

function about({ networks, notices, experiments, gnnaVersion }: StudyResult): Content {
  const rows = networks.map(({ name, source, nodes, edges, fingerprint }) => [
    name,
    String(source.file ?? ""),
    formatCount(nodes),
    formatCount(edges),
    fingerprint.slice(0, 12),
  ]);
  return html`<h2>About this study</h2>
${table(["Network", "File", "Nodes", "Edges", "Fingerprint"], rows)}
${bullets(notices)}
<p class="quiet">${caveatOf(experiments.map(({ settings }) => settings))}
Every value is in <a href="results.csv">results.csv</a>. Made by gnna ${gnnaVersion}.</p>`;
}
