import { RunContext } from "@gnna/core/run/run-context.ts";
import type { Store } from "@gnna/core/run/store.ts";
import { runShard } from "@gnna/core/study/run-study.ts";
import { slicesOf } from "@gnna/core/study/shards.ts";
import type { CellFailure, StudyProgress } from "@gnna/core/study/study-progress.ts";
import { BrokerFull } from "@gnna/protocol/refusals.ts";
import type { HostedStudy } from "./hosted-study.ts";
import { KeyValueStore } from "./key-value-store.ts";
import { isHeld, isSameOwner, keepRenewing, type Seen } from "./leases.ts";
import { announceChange } from "./polling.ts";
import { addProgress } from "./progress.ts";
import { nameOf, type OpenShard, type ShardRegistry } from "./shard-registry.ts";

/** "released" is for another coordinator to take. "lost" means that one has, or that the study has ended. */
export const SHARD_ENDS = ["done", "failed", "released", "lost"] as const;

export interface ShardEnd {
  readonly outcome: (typeof SHARD_ENDS)[number];
  readonly error?: string;
}

/** A running trial takes about 8 kB. A coordinator runs a dozen shards or more of a large study at once. */
const MOST_TRIALS = 1024;

/** One shard, for as long as this coordinator holds its lease. */
export class OwnedShard {
  readonly name: string;
  readonly lease: OpenShard;
  readonly ended: Promise<ShardEnd>;
  private readonly shards: ShardRegistry;
  private readonly stopper = new AbortController();
  private progress: StudyProgress | undefined;
  private hasSaved = false;

  /** `taken` is the record as this coordinator wrote it. A failed cell comes with its reason if it is among the first. */
  constructor(
    readonly host: HostedStudy,
    private readonly taken: Seen<OpenShard>,
    private readonly onFailedCell: (failure?: CellFailure) => void,
  ) {
    this.lease = taken.record;
    this.name = nameOf(this.lease);
    this.shards = host.registry.shards(host.id);
    this.ended = this.hold();
  }

  get isStopping(): boolean {
    return this.stopper.signal.aborted;
  }

  /** Stops the work. If the lease is still held, the shard goes back to waiting for an owner. */
  stop(): void {
    this.stopper.abort(new Error("This coordinator has stopped the shard."));
  }

  private async hold(): Promise<ShardEnd> {
    const { signal } = this.stopper;
    const { broker, id, registry } = this.host;
    const renewing = keepRenewing(this.lease, signal, () => this.write({})).then(() => this.stop());
    const unfinished = await this.compute().catch(
      (error: Error): Partial<OpenShard> =>
        signal.aborted ? { state: "queued" } : { state: "failed", error: error.message },
    );
    this.stop();
    await renewing;
    const end = unfinished ? await this.giveUp(unfinished) : ({ outcome: "done" } as const);
    announceChange(broker);
    // What this owner wrote after the study was removed must go too.
    if ((await registry.find(id)) === undefined) await registry.erase(id);
    return end;
  }

  private async compute(): Promise<undefined> {
    const { signal } = this.stopper;
    const { executor, broker } = this.host;
    // This names the session in the record, before it has any task that a successor would have to clear away.
    await broker.link.whenRoom(() => this.write({}), signal);
    const [study, store] = await Promise.all([this.host.study, this.store()]);
    const context = new RunContext({ executor, store, signal });
    const trials = Math.max(...slicesOf(study, this.lease).map(({ experiment }) => experiment.search.trials));
    const cellsAtOnce = Math.ceil(MOST_TRIALS / trials);
    const outcome = await runShard(
      context,
      study,
      this.lease,
      (progress) => this.note(progress),
      cellsAtOnce,
    );
    const progress = addProgress(this.lease.progress.total, this.progress ? [this.progress] : []);
    await broker.link.whenRoom(async () => {
      // After a cancel and a retry, this outcome could bring back the failures that the retry is to mend.
      if (!isHeld((await this.shards.lease(this.name).find())?.record, this.lease)) this.stop();
      signal.throwIfAborted();
      await this.shards.finish(this.lease, outcome, progress);
    }, signal);
  }

  private async giveUp(changes: Partial<OpenShard>): Promise<ShardEnd> {
    const record = await this.write(changes).catch((error) => {
      // The lease then runs out by itself.
      if (!(error instanceof BrokerFull)) throw error;
    });
    if (!record || !isSameOwner(record, this.lease)) return { outcome: "lost" };
    return record.state === "failed" ? { outcome: "failed", error: record.error } : { outcome: "released" };
  }

  private note(progress: StudyProgress): void {
    if (progress.failed > (this.progress?.failed ?? 0))
      this.onFailedCell(progress.failures[progress.failed - 1]);
    this.progress = progress;
  }

  private async store(): Promise<Store> {
    const { broker, id, earlier } = this.host;
    const options = { earlier: await earlier, signal: this.stopper.signal };
    // Shards share some checkpoints, so they need one count of owners. The bucket's revisions are that.
    const checkpoints = new KeyValueStore(broker, id, this.taken.revision, options);
    return {
      get: (key) => checkpoints.get(key),
      inTurn: (key, work) => checkpoints.inTurn(key, work),
      put: async (key, value) => {
        await checkpoints.put(key, value);
        this.hasSaved = true;
      },
    };
  }

  private write(changes: Partial<OpenShard>): Promise<OpenShard | undefined> {
    return this.shards.lease(this.name).write(this.lease, ({ progress, silentOwners }) => ({
      ...changes,
      session: this.host.executor.session.id,
      silentOwners: this.hasSaved ? 0 : silentOwners,
      // A new owner starts from nothing, and soon catches up through the checkpoints.
      progress:
        this.progress && this.progress.fraction >= progress.fraction
          ? addProgress(progress.total, [this.progress])
          : progress,
    }));
  }
}
