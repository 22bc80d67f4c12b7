import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded } from "@gnna/coordinator/leases.ts";
import { words } from "@gnna/core/message.ts";
import { NoNamespace } from "@gnna/protocol/broker.ts";
import { Roster } from "@gnna/protocol/presence.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import { type Status, statusOf } from "../cluster/status.ts";
import { failureNotices, formatStatus, progressLine } from "../cluster/status-text.ts";
import { waitingNotices } from "../cluster/waiting-notices.ts";
import { withRegistry } from "../cluster/with-registry.ts";
import type { ClientFlags } from "../flags/cluster-flags.ts";
import { printable, printNotices, printOutput } from "../terminal/format.ts";
import { ProgressBar } from "../terminal/progress-bar.ts";

interface StatusFlags extends ClientFlags {
  readonly watch?: boolean;
}

/** Live members answer the roll call within this time. */
const ROLL_CALL_MS = 400;

export async function status(id: string | undefined, flags: StatusFlags): Promise<void> {
  const warnOnce = noticePrinter();
  const warnOfFault = (study: string, { message }: Error) =>
    warnOnce("unreadable-study", [`Study ${study}: ${message}`]);
  const bar = new ProgressBar();
  const patienceMs = flags.watch ? Number.POSITIVE_INFINITY : undefined;
  const last = await withRegistry(
    flags,
    async (registry, broker): Promise<Status> => {
      const roster = new Roster(broker);
      try {
        for (await sleep(ROLL_CALL_MS); ; await sleep(HEARTBEAT_MS / 2)) {
          const records = id === undefined ? await registry.readAll(warnOfFault) : [await registry.read(id)];
          const now = statusOf(records, roster.all(), await broker.queue.state());
          warnOnce("waiting", waitingNotices(records, roster.all()));
          if (!flags.watch || records.every(hasEnded)) return now;
          const running = now.studies.filter(({ state }) => state === "running");
          warnOnce("cell-failed", failureNotices({ ...now, studies: running }));
          const { fraction, detail } = progressLine(now);
          // A new label starts the guess at the time left afresh, and a pause has none.
          const label = id === undefined ? "Studies" : "Study";
          const isPaused = now.studies.some(({ paused }) => paused);
          bar.update(isPaused ? "Paused" : label, Math.floor(1000 * fraction), 1000, detail);
        }
      } finally {
        bar.stop();
        roster.close();
      }
    },
    { patienceMs },
  ).catch((error) => {
    if (!(error instanceof NoNamespace) || id !== undefined) throw error;
    printNotices([error]);
    return statusOf([], [], { waiting: 0, taken: 0 });
  });

  const { studies, ...cluster } = last;
  const [study] = id === undefined ? [] : studies;
  printOutput(flags, study ? { ...study, ...cluster } : last, formatStatus(last, study));
  if (flags.watch && study && study.state !== "done") {
    throw new Error(
      `The study ${id} ${study.state === "failed" ? `failed: ${printable(study.error ?? "")}` : "was cancelled."}`,
    );
  }
}

function noticePrinter(): (code: string, notices: string[]) => void {
  const printed = new Set<string>();
  return (code, notices) => {
    printNotices(
      [...new Set(notices)]
        .filter((notice) => !printed.has(notice))
        .map((text) => ({ code: code, ...words`${text}` })),
    );
    for (const notice of notices) printed.add(notice);
  };
}
