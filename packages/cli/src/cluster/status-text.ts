// What `gnna status` prints for a person.
import { describeProgress } from "@gnna/core/study/study-progress.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import { plural } from "@gnna/report/wording.ts";
import { formatTable, printable } from "../terminal/format.ts";
import { bestInOrder, type Status, type StudyStatus } from "./status.ts";

const MOST_BEST_ROWS = 30;

export function failureNotices({ studies }: Status): string[] {
  return studies.flatMap(({ id, failures }) =>
    failures.map(({ cell, reason }) => printable(`A cell of ${id} failed: ${cell}: ${reason}`)),
  );
}

export function progressLine({ studies, workers }: Status): { fraction: number; detail: string } {
  const sum = (of: (study: StudyStatus) => number) => studies.reduce((total, study) => total + of(study), 0);
  const [done, failed, total] = (["done", "failed", "total"] as const).map((key) =>
    sum(({ cells }) => cells[key]),
  );
  const lowest = Math.min(...studies[0].best.map(({ objective }) => objective));
  const best = studies.length === 1 && Number.isFinite(lowest) ? `, best ${formatShare(lowest)}` : "";
  return {
    fraction: sum(({ fraction, cells }) => fraction * cells.total) / total,
    detail: `${describeProgress({ done, failed, total })}${best}, ${plural(workers.length, "worker")}`,
  };
}

/** With a study, shows that one in full. */
export function formatStatus(status: Status, study?: StudyStatus): string {
  return [study ? formatStudy(study) : formatStudies(status.studies), formatCluster(status)].join("\n\n");
}

function formatStudies(studies: readonly StudyStatus[]): string {
  if (studies.length === 0) return "No studies.";
  const rows = studies.map(({ id, state, paused, cells, fraction, submittedAt }) => [
    id,
    paused ? "paused" : state,
    describeProgress(cells),
    percent(fraction),
    submittedAt.replace(/T(.{5}).*/, " $1"),
  ]);
  const titles = ["title", ...studies.map(({ title }) => printable(title))];
  const lines = formatTable([["study", "state", "progress", "work", "submitted (UTC)"], ...rows]).split("\n");
  return lines.map((line, row) => `${line}   ${titles[row]}`).join("\n");
}

function formatStudy(study: StudyStatus): string {
  const { id, title, state, coordinator, cells, fraction, best, failures } = study;
  const why = study.error ?? study.paused;
  const lines = [
    `Study ${id}: ${printable(title)}`,
    `State: ${state}${coordinator ? ` on coordinator ${coordinator}` : ""}${why ? `. ${printable(why)}` : ""}`,
    `Progress: ${describeProgress(cells)}, ${percent(fraction)} of the work`,
  ];
  if (failures.length > 0) {
    lines.push("", "Failed cells:", ...failures.map(({ cell, reason }) => printable(`  ${cell}: ${reason}`)));
    if (cells.failed > failures.length)
      lines.push(`  and ${formatCount(cells.failed - failures.length)} more`);
  }
  const rows = bestInOrder(study)
    .slice(0, MOST_BEST_ROWS)
    .map((row) => [
      row.experiment,
      formatCount(row.budget),
      formatShare(row.objective),
      printable(row.method),
    ]);
  if (rows.length > 0) lines.push("", formatTable([["experiment", "budget", "best", "method"], ...rows]));
  if (best.length > rows.length) lines.push("(--json lists more)");
  return lines.join("\n");
}

function formatCluster({ workers, coordinators, queue }: Status): string {
  const sum = (key: "threads" | "busy") => workers.reduce((total, worker) => total + worker[key], 0);
  const strangers = [...workers, ...coordinators].filter(({ version }) => version !== CLUSTER_VERSION).length;
  const down = workers.filter(({ failing }) => failing !== undefined).length;
  return [
    `${plural(workers.length, "worker")} with ${plural(sum("threads"), "thread")} (${formatCount(sum("busy"))} busy)`,
    ...(down > 0 ? [`${formatCount(down)} of them standing down`] : []),
    plural(coordinators.length, "coordinator"),
    `${plural(queue.waiting, "task")} waiting`,
    ...(strangers > 0 ? [`${strangers} of the workers and coordinators of another version`] : []),
  ].join(", ");
}

export function percent(fraction: number): string {
  return `${Math.floor(100 * fraction + 1e-6)}%`;
}
