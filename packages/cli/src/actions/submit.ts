import { noticesIn } from "@gnna/core/spelling.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { version } from "../../../../package.json";
import { withRegistry } from "../cluster/with-registry.ts";
import { loadStudy } from "../files/load-study.ts";
import type { ClientFlags } from "../flags/cluster-flags.ts";
import { printNotices, printOutput } from "../terminal/format.ts";

export async function submit(file: string, flags: ClientFlags): Promise<void> {
  const study = await loadStudy(file);
  printNotices(noticesIn(study));
  const { id, progress } = await withRegistry(
    flags,
    (registry) => registry.submit(study, version, onInterrupt()),
    { mustExist: false },
  );
  // Only the id goes to stdout, so that a script can keep it.
  printOutput(flags, { id, cells: progress.total }, id);
  console.error(
    `Submitted ${formatCount(progress.total)} cells. Follow them with "gnna status ${id} --watch".`,
  );
}

/** The first Ctrl-C lets the upload be deleted. A second ends the command at once. */
function onInterrupt(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error("Stopped. Nothing was submitted."));
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);
  return controller.signal;
}
