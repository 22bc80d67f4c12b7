// The dashboard's one page. All text goes through the `html` template, which keeps it text.
import { describeProgress } from "@gnna/core/study/study-progress.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { type Content, html, type Markup, table } from "@gnna/report/html.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import { plural } from "@gnna/report/wording.ts";
import { bestInOrder, type StudyStatus } from "../cluster/status.ts";
import { percent } from "../cluster/status-text.ts";
import type { Snapshot } from "./cluster-watch.ts";

const MOST_WORKER_ROWS = 100;

/** The script replaces each element of class "live" when its content changes. */
export function drawDashboard(snapshot: Snapshot): string {
  const { namespace, notices, studies } = snapshot;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="dashboard.css">
<script src="dashboard.js" defer></script>
<title>gnna: ${namespace}</title>
</head>
<body><main>
<h1>gnna <span class="quiet">namespace ${namespace}</span></h1>
<p id="stale" class="notice" role="alert" hidden>The dashboard does not answer. This is the last that was known.</p>
<div id="notices" class="live" role="status">${notices.map((notice) => html`<p class="notice">${notice}</p>`)}</div>
<div id="totals" class="live totals">${totals(snapshot)}</div>
<div class="columns">
<section><h2>Studies</h2>
<div id="studies">${studies.length > 0 ? studies.toReversed().map(studyCard) : NO_STUDIES}</div>
</section>
<section><h2>Throughput</h2>
<div id="throughput" class="live card">${throughputChart(snapshot.throughput)}</div>
<h2>Workers</h2>
<div id="workers" class="live card">${workerTable(snapshot)}</div>
<h2>Coordinators</h2>
<div id="coordinators" class="live card">${coordinatorTable(snapshot)}</div>
</section>
</div>
</main></body>
</html>
`.source;
}

const NO_STUDIES = html`<p id="no-studies" class="card quiet">No studies. Start one with <code>gnna submit study.yaml</code>.</p>`;

function totals({ studies, workers, queue, throughput }: Snapshot): Content {
  const sum = (key: "threads" | "busy") => workers.reduce((total, worker) => total + worker[key], 0);
  const running = studies.filter(({ state }) => state === "running").length;
  return [
    [`${formatCount(running)} of ${formatCount(studies.length)}`, "studies running"],
    [`${formatCount(sum("busy"))} of ${formatCount(sum("threads"))}`, "threads busy"],
    [formatCount(queue.waiting), "tasks waiting"],
    [formatCount(throughput.at(-1) ?? 0), "tasks a second"],
  ].map(([value, label]) => html`<p class="card"><strong>${value}</strong> ${label}</p>`);
}

function studyCard(study: StudyStatus): Markup {
  const { id, title, cells, fraction, submittedAt, error, paused, failures } = study;
  const state = paused ? "paused" : study.state;
  const best = bestInOrder(study).map(({ experiment, budget, objective, method }) => [
    experiment,
    formatCount(budget),
    formatShare(objective),
    method,
  ]);
  const more = cells.failed - failures.length;
  return html`<article id="study-${id}" class="card">
<div id="head-${id}" class="live head"><h3>${title}</h3><span class="state ${state}">${state}</span></div>
<p id="about-${id}" class="live quiet"><code>${id}</code>, submitted ${submittedAt.replace(/T(.{5}).*/, " $1")} UTC.
<a href="studies/${id}/report.html">${study.state === "done" ? "Report" : "Report so far"}</a></p>
<div id="progress-${id}" class="live"><progress value="${fraction}" aria-label="Work done"></progress>
<p>${describeProgress(cells)}, ${percent(fraction)} of the work</p>
${error && html`<p class="notice">${error}</p>`}</div>
<details id="failed-${id}" class="failures" open ${cells.failed === 0 && html`hidden`}><summary>Failed cells</summary>
<ul id="failures-${id}" class="live">${failures.map(({ cell, reason }) => html`<li><b>${cell}</b>: ${reason}</li>`)}
${more > 0 && html`<li>and ${formatCount(more)} more</li>`}</ul></details>
<details id="values-${id}" ${study.state === "running" && html`open`} ${best.length === 0 && html`hidden`}><summary>Best values</summary>
<div id="best-${id}" class="live">${table(["Experiment", "Budget", "Best", "Method"], best)}</div></details>
</article>`;
}

function throughputChart(rates: readonly number[]): Markup {
  const peak = Math.max(0, ...rates);
  const minutes = Math.max(1, Math.ceil(rates.length / 60));
  const start = 60 * minutes - rates.length;
  const line = rates.map((rate, at) => `${start + at + 1},${(100 - (96 * rate) / (peak || 1)).toFixed(1)}`);
  return html`<p class="quiet">Tasks a second, up to ${formatCount(peak)}</p>
<svg viewBox="0 0 ${60 * minutes} 100" preserveAspectRatio="none" role="img" aria-label="Tasks a second">
<polygon points="${start + 1},100 ${line.join(" ")} ${60 * minutes},100"/></svg>
<p class="axis quiet"><span>${plural(minutes, "minute")} ago</span><span>now</span></p>`;
}

function workerTable({ workers }: Snapshot): Content {
  if (workers.length === 0) return html`<p class="quiet">None.</p>`;
  const down = workers.filter(({ failing }) => failing !== undefined);
  const rows = workers
    .toSorted((a, b) => a.id.localeCompare(b.id))
    .slice(0, MOST_WORKER_ROWS)
    .map((worker) => [
      nameOf(worker),
      worker.failing === undefined ? `${worker.busy} of ${worker.threads}` : "stood down",
      formatCount(worker.done ?? 0),
    ]);
  return [
    down
      .slice(0, 3)
      .map(({ id, failing }) => html`<p class="notice"><code>${id}</code> stood down: ${failing}</p>`),
    table(["Worker", "Busy", "Tasks done"], rows),
    workers.length > rows.length && html`<p class="quiet">${plural(workers.length, "worker")} in all.</p>`,
  ];
}

function coordinatorTable({ coordinators }: Snapshot): Content {
  if (coordinators.length === 0) return html`<p class="quiet">None.</p>`;
  const rows = coordinators
    .toSorted((a, b) => a.id.localeCompare(b.id))
    .map((each) => [nameOf(each), each.studies, each.shards ?? 0]);
  return table(["Coordinator", "Studies", "Shards"], rows);
}

function nameOf({ id, version }: { id: string; version: string }): Markup {
  return html`<code>${id}</code>${version !== CLUSTER_VERSION && ` (version ${version})`}`;
}
