import { join } from "node:path";
import { loadOutcome, requireFinished, UNFINISHED } from "@gnna/coordinator/study-outcome.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import { openStudy } from "@gnna/core/study/prepared-study.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { counted, message, option, refusal } from "@gnna/core/wording.ts";

import { withRegistry } from "../cluster/with-registry.ts";
import { exitBetweenWrites } from "../files/output-files.ts";
import { checkStudyFolder, writeStudyFolder } from "../files/study-folder.ts";
import type { ClientFlags } from "../flags/cluster-flags.ts";
import type { OutputFlags } from "../flags/plan-flags.ts";
import { printNotices } from "../terminal/format.ts";
import { printStudy } from "../terminal/print-study.ts";

interface FetchFlags extends ClientFlags, OutputFlags {
  readonly partial?: boolean;
}

export async function fetchStudy(id: string, flags: FetchFlags): Promise<void> {
  const folder = flags.out ?? join("gnna-out", id);
  const { record, outcome, study } = await withRegistry(flags, async (registry, broker) => {
    const record = await registry.read(id);
    if (!flags.partial) requireFinished(record);
    const study = openStudy(await registry.loadStudy(record));
    return { record, study, outcome: await loadOutcome(broker, record, study) };
  });
  const earlier = await checkStudyFolder(folder, study, flags.force);
  const cells = outcome.experiments.flatMap((experiment) => experiment.cells);
  const unfinished = cells.filter(({ error }) => error?.endsWith(UNFINISHED)).length;
  if (earlier && unfinished > 0) checkNoPlanIsLost(folder, earlier, study.experiments, outcome);

  exitBetweenWrites();
  const result = await writeStudyFolder(folder, study, outcome, record.computedBy.gnnaVersion);
  if (unfinished > 0) {
    printNotices([
      message`[study-unfinished] ${counted({ unfinished })} of ${counted({ cells: cells.length })} cells are not finished.`,
    ]);
  }
  printStudy(folder, result, {
    json: flags.json,
    retry: `"gnna retry ${id}" runs these again.`,
    ...(flags.partial && { unfinished: { cells: unfinished, reason: UNFINISHED } }),
  });
}

/** Writing a folder removes the plans that the new result lacks. */
function checkNoPlanIsLost(
  folder: string,
  earlier: StudyResult,
  experiments: readonly { name: string }[],
  outcome: StudyOutcome,
): void {
  const keyOf = (name: string, cell: { method: string; budget?: number; until?: number; seed: number }) =>
    JSON.stringify([name, cell.method, cell.budget, cell.until, cell.seed]);
  const solved = new Set(
    experiments.flatMap(({ name }, at) =>
      outcome.experiments[at].cells.filter(({ result }) => result).map((cell) => keyOf(name, cell)),
    ),
  );
  const lost = earlier.experiments.flatMap(({ name, outcome: { cells } }) =>
    cells.filter((cell) => cell.plan && !solved.has(keyOf(name, cell))),
  );
  if (lost.length === 0) return;
  throw refusal`[output-exists] ${{ folder }} holds plans that this study has not finished yet
    (${counted({ count: lost.length })}). Choose another folder with ${option("out")}, or replace them with
    ${option("force")}.`;
}
