// What `sweep --dry-run` prints.
import { isSearch } from "@gnna/core/study/cell.ts";
import {
  countCells,
  countPoints,
  type Experiment,
  type PreparedStudy,
} from "@gnna/core/study/prepared-study.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { formatTable, printJson } from "./format.ts";

function workOf(experiment: Experiment) {
  const { methods, search, simulation, surface } = experiment;
  const points = countPoints(experiment);
  const cells = countCells([experiment]);
  // "refined" and "gnna" share one walk. A target may take several.
  const walks = methods.some(isSearch) ? points : 0;
  return {
    cells,
    walkSteps: walks * search.trials * search.iterations,
    refinements: methods.includes("refined") ? points : 0,
    simulations: simulation ? cells : 0,
    surfacePoints: surface ? surface.points * surface.points : 0,
  };
}
type Work = ReturnType<typeof workOf>;

const HEADINGS: Record<keyof Work, string> = {
  cells: "Cells",
  walkSteps: "Walk steps",
  refinements: "Refinements",
  simulations: "Simulations",
  surfacePoints: "Surface points",
};

/** `earlier` is a result that the study has only added to. */
export function printWork(
  study: PreparedStudy,
  earlier: StudyResult | undefined,
  { json }: { json?: boolean },
): void {
  const experiments = study.experiments.map((experiment) => ({
    name: experiment.name,
    ...workOf(experiment),
  }));
  const keys = Object.keys(HEADINGS) as (keyof Work)[];
  const sums = keys.map((key) => [key, experiments.reduce((sum, work) => sum + work[key], 0)]);
  const total = Object.fromEntries(sums) as Work;
  const earlierCells = earlier?.experiments.flatMap(({ outcome }) => outcome.cells) ?? [];
  const finished = earlierCells.filter(({ error }) => error === undefined).length;
  if (json) {
    printJson({ ...total, finished, experiments });
    return;
  }

  const shown = keys.filter((key) => total[key] > 0);
  const rows = [...experiments, ...(experiments.length > 1 ? [{ name: "All", ...total }] : [])];
  for (const { name, nodes, edges } of study.networks) {
    console.log(`${name}: ${formatCount(nodes)} nodes, ${formatCount(edges)} edges`);
  }
  const table = formatTable([
    ["Experiment", ...shown.map((key) => HEADINGS[key])],
    ...rows.map((row) => [row.name, ...shown.map((key) => formatCount(row[key]))]),
  ]);
  const done = finished > 0 ? ` Cells that an earlier run finished: ${formatCount(finished)}.` : "";
  console.log(`\n${table}\n\nThe study is valid, and nothing was run.${done}`);
}
