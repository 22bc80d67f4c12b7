import { join } from "node:path";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import { failuresOf, throwFailures } from "@gnna/api/study/study-failures.ts";
import { message, within } from "@gnna/core/message.ts";
import { noticesIn } from "@gnna/core/spelling.ts";
import { countCells } from "@gnna/core/study/prepared-study.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { viewOf } from "@gnna/report/experiment-view.ts";
import { experimentFinding, simulationFinding, studyFinding } from "@gnna/report/findings.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { reproductionFinding } from "@gnna/report/wording.ts";
import { printJson, printNotices } from "./format.ts";

const MOST_LINES = 10;

interface PrintOptions {
  readonly json?: boolean;
  /** The number of cells that an earlier run had finished. */
  readonly reused?: number;
  /** How to try the failed cells again. */
  readonly retry?: string;
  /** For a partial result. An error that ends in this reason is no failure. */
  readonly unfinished?: { readonly cells: number; readonly reason: string };
}

/** Says what a study found and where its files are. Then throws, for exit status 1, if a part of it failed. */
export function printStudy(folder: string, result: StudyResult, options: PrintOptions): void {
  const { json, reused, unfinished, retry } = options;
  const views = result.experiments.map((experiment) => viewOf(result, experiment));
  const cells = countCells(result.experiments);
  const failures = failuresOf(result).filter((line) => !(unfinished && line.endsWith(unfinished.reason)));
  const [results, report] = [join(folder, FILE_NAMES.studyTable), join(folder, FILE_NAMES.report)];
  const notices = views.flatMap(({ name, outcome }) =>
    [
      ...reproductionFinding(outcome).map((text) => message`[reproduction-number] ${text}`),
      ...noticesIn(outcome),
    ].map((each) => within({ experiment: name }, each)),
  );
  printNotices(notices, MOST_LINES);
  if (json) {
    printJson({
      finding: studyFinding(views),
      cells,
      reused,
      unfinished: unfinished?.cells,
      failures,
      results,
      report,
    });
  } else {
    for (const view of views.slice(0, MOST_LINES)) {
      const lines = [view.title, experimentFinding(view), simulationFinding([view])];
      console.log(`${lines.filter(Boolean).join("\n  ")}\n`);
    }
    if (views.length > 1)
      console.log(`${[studyFinding(views), simulationFinding(views)].join("\n").trim()}\n`);
    const kept = reused ? `, ${formatCount(reused)} of them from an earlier run` : "";
    console.log(`Results: ${results} (${formatCount(cells)} cells${kept})\nReport:  ${report}`);
  }
  throwFailures(failures, retry);
}
