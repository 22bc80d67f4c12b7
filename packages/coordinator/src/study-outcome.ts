// Puts a submitted study's outcome together. This runs in the command that asks for it: no coordinator ever
// holds the plans of a whole study.

import type { Executor } from "@gnna/core/run/executor.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { type StudyOutcome, studyOutcomeSchema } from "@gnna/core/study/outcome.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import { runShard } from "@gnna/core/study/run-study.ts";
import { joinShards, type Range, type ShardOutcome, wholeStudy } from "@gnna/core/study/shards.ts";
import { refusal } from "@gnna/core/wording.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { decode } from "@gnna/protocol/codec.ts";
import { EarlierWork } from "./earlier-work.ts";
import { KeyValueStore } from "./key-value-store.ts";
import type { StudyRecord } from "./study-record.ts";
import { StudyRegistry } from "./study-registry.ts";

/** Ends the error of each cell, simulation or surface that a partial outcome lacks. */
export const UNFINISHED = "It was not finished when the results were fetched.";

const NO_WORKERS: Executor = {
  slots: 0,
  share: async () => {},
  run: () => Promise.reject(new Error(UNFINISHED)),
  close: async () => {},
};

/** Throws, and says what to do, unless the study has run to its end. */
export function requireFinished({ id, state, error, progress }: StudyRecord): void {
  if (state === "done" || (state === "failed" && progress.failed === progress.total)) return;
  const partial = `"gnna fetch ${id} --partial" writes what is finished`;
  if (state === "failed") throw new Error(`The study ${id} failed: ${error} ${partial}.`);
  if (state === "cancelled") throw refusal`[study-cancelled] The study ${{ id }} was cancelled. ${partial}.`;
  throw refusal`[study-unfinished] The study ${{ id }} is still ${{ state }}. Wait for it with "gnna status
    ${{ id }} --watch", or ${partial}.`;
}

/** All that is finished so far. It writes nothing to the broker. */
export async function loadOutcome(broker: Broker, record: StudyRecord, study: Study): Promise<StudyOutcome> {
  const { id, outcome } = record;
  if (outcome) return decode(await broker.archive.within(id).get(outcome), studyOutcomeSchema);
  const registry = new StudyRegistry(broker);
  const shards = registry.shards(id);
  const parts: ShardOutcome[] = [];
  let context: RunContext | undefined;

  /** Runs the points that no finished shard covers, with nothing but their checkpoints to go on. */
  async function fillUpTo(to: number): Promise<void> {
    const gap: Range = { from: parts.at(-1)?.to ?? 0, to };
    if (gap.from === to) return;
    context ??= await readingContext(broker, record, await registry.readAll());
    parts.push({ ...gap, ...(await runShard(context, study, gap)) });
  }

  for (const shard of await shards.allFinished()) {
    if (shard.from < (parts.at(-1)?.to ?? 0)) continue;
    await fillUpTo(shard.from);
    parts.push(await shards.loadOutcome(shard));
  }
  await fillUpTo(wholeStudy(study).to);
  return joinShards(study, parts);
}

async function readingContext(broker: Broker, record: StudyRecord, all: StudyRecord[]): Promise<RunContext> {
  const earlier = await EarlierWork.list(broker, record, all);
  const checkpoints = new KeyValueStore(broker, record.id, 0, { earlier });
  return new RunContext({
    executor: NO_WORKERS,
    store: { get: (key) => checkpoints.peek(key), put: async () => {} },
  });
}
