// The shards of one study. An open shard has a record that is also its lease. A finished one has another,
// which names its outcome.
import { type StudyOutcome, studyOutcomeSchema } from "@gnna/core/study/outcome.ts";
import type { Range, Shard, ShardOutcome } from "@gnna/core/study/shards.ts";
import { type Blobs, hashSchema } from "@gnna/protocol/blobs.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import { idSchema } from "@gnna/protocol/messages.ts";
import pLimit from "p-limit";
import { z } from "zod";
import { LeasedRecord, leaseSchema, type Seen } from "./leases.ts";
import { noProgress, type Progress, progressSchema } from "./progress.ts";
import { decodeState, STATE_FORMAT_VERSION } from "./study-record.ts";

const common = {
  formatVersion: z.literal(STATE_FORMAT_VERSION),
  from: z.int(),
  to: z.int(),
  progress: progressSchema,
};

const openShardSchema = z.object({
  ...common,
  ...leaseSchema.shape,
  bytes: z.number(),
  /** That of its last owner, whose tasks the next one clears away. */
  session: idSchema.optional(),
});
export type OpenShard = z.infer<typeof openShardSchema>;

const finishedShardSchema = z.object({
  ...common,
  /** A blob in the archive. */
  outcome: hashSchema,
  /** Whether a cell, a simulation or anything else in it failed. */
  hasErrors: z.boolean(),
});
export type FinishedShard = z.infer<typeof finishedShardSchema>;

const MOST_REQUESTS = 32;

export function nameOf({ from, to }: Range): string {
  return `${from}-${to}`;
}

export class ShardRegistry {
  constructor(
    private readonly broker: Broker,
    private readonly studyId: string,
  ) {}

  lease(name: string): LeasedRecord<OpenShard> {
    return new LeasedRecord(this.broker.studies, this.key("open", name), (bytes) =>
      decodeState(`A shard of the study ${this.studyId}`, bytes, openShardSchema),
    );
  }

  open(shard: Shard, cells: number): Promise<void> {
    const lease = { state: "queued", epoch: 0, silentOwners: 0 } as const;
    const progress = noProgress(cells);
    return this.lease(nameOf(shard)).create({
      formatVersion: STATE_FORMAT_VERSION,
      ...shard,
      ...lease,
      progress,
    });
  }

  /** Without a name, closes all. An owner stops when it finds its record gone. */
  close(name = "*"): Promise<void> {
    return this.broker.studies.purge(this.key("open", name));
  }

  /** In the order of their points. */
  async allOpen(): Promise<Seen<OpenShard>[]> {
    const names = await this.broker.studies.keys(this.key("open", ""));
    const found = await pLimit(MOST_REQUESTS).map(names, (name) => this.lease(name).find());
    return found.filter((seen) => seen !== undefined).sort((a, b) => a.record.from - b.record.from);
  }

  /** In the order of their points. Those that `isKnown` names are not read. */
  async allFinished(isKnown = (_name: string): boolean => false): Promise<FinishedShard[]> {
    const { studies } = this.broker;
    const names = (await studies.keys(this.key("done", ""))).filter((name) => !isKnown(name));
    const entries = await pLimit(MOST_REQUESTS).map(names, (name) => studies.get(this.key("done", name)));
    return entries
      .filter((entry) => entry !== undefined)
      .map(({ bytes }) => decodeState(`A shard of the study ${this.studyId}`, bytes, finishedShardSchema))
      .sort((a, b) => a.from - b.from);
  }

  async finish({ from, to }: Range, outcome: StudyOutcome, progress: Progress): Promise<void> {
    const name = nameOf({ from, to });
    const hasErrors = outcome.experiments.some(
      ({ cells, errors }) => errors.length > 0 || cells.some(({ error }) => error !== undefined),
    );
    const hash = await this.blobsOf(name).put(encode(outcome));
    const record = {
      formatVersion: STATE_FORMAT_VERSION,
      from,
      to,
      progress,
      outcome: hash,
      hasErrors,
    } as const;
    await this.broker.studies.update(this.key("done", name), () => encode(record satisfies FinishedShard));
    await this.close(name);
  }

  async loadOutcome({ from, to, outcome }: FinishedShard): Promise<ShardOutcome> {
    const bytes = await this.blobsOf(nameOf({ from, to })).get(outcome);
    return { from, to, ...decode(bytes, studyOutcomeSchema) };
  }

  /** Makes a finished shard run again. The study's checkpoints stay, so only what is missing is computed. */
  async forget(shard: Range): Promise<void> {
    await this.broker.studies.purge(this.key("done", nameOf(shard)));
    await this.blobsOf(nameOf(shard)).clear();
  }

  async removeRecords(): Promise<void> {
    await this.broker.studies.purge(this.key("*", "*"));
  }

  private key(kind: "open" | "done" | "*", name: string): string {
    return `${kind}.${this.studyId}.${name}`;
  }

  private blobsOf(name: string): Blobs {
    return this.broker.archive.within(this.studyId).within("shards").within(name);
  }
}
