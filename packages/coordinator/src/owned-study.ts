// The owner of a study computes nothing for it. It opens the shards for all coordinators to take, adds up
// their progress, and ends the study when all are finished.
import { type Shard, splitStudy } from "@gnna/core/study/shards.ts";
import { BrokerFull } from "@gnna/protocol/refusals.ts";
import type { HostedStudy } from "./hosted-study.ts";
import { hasEnded, isHeld, isSameOwner, keepRenewing, type Seen } from "./leases.ts";
import { announceChange, polls } from "./polling.ts";
import { addProgress, type Progress } from "./progress.ts";
import { type FinishedShard, nameOf } from "./shard-registry.ts";
import type { StudyRecord } from "./study-record.ts";

/** "released" is for another coordinator to take. "lost" means that one already has. */
export const STUDY_ENDS = ["done", "failed", "cancelled", "released", "lost"] as const;

export interface StudyEnd {
  readonly outcome: (typeof STUDY_ENDS)[number];
  readonly error?: string;
}

/** Every coordinator reads every open shard's record twice a second. */
const MOST_OPEN_SHARDS = 96;

/** One study, for as long as this coordinator holds its lease. */
export class OwnedStudy {
  readonly ended: Promise<StudyEnd>;
  private readonly lease: StudyRecord;
  private readonly stopper = new AbortController();
  private readonly finished = new Map<string, FinishedShard>();
  private progress: Progress | undefined;

  /** `taken` is the record as this coordinator wrote it when it took the study. */
  constructor(
    private readonly host: HostedStudy,
    private readonly taken: Seen<StudyRecord>,
  ) {
    this.lease = taken.record;
    this.ended = this.hold();
  }

  /** If the lease is still held, the study goes back to waiting for an owner. Its shards run on. */
  stop(): void {
    this.stopper.abort(new Error("This coordinator has stopped the study."));
  }

  private async hold(): Promise<StudyEnd> {
    const { signal } = this.stopper;
    const { id, broker, registry } = this.host;
    const renewing = keepRenewing(this.lease, signal, () => this.write({})).then(() => this.stop());
    const changes = await this.supervise().catch(
      (error: Error): Partial<StudyRecord> => ({ state: "failed", error: error.message }),
    );
    await this.writeLast(changes).finally(() => this.stop());
    await renewing;

    const record = (await registry.find(id))?.record;
    // What this owner wrote after the study was cancelled or removed must go too.
    if (record === undefined) await registry.erase(id);
    else if (hasEnded(record)) await registry.retire(id, this.taken.revision);
    announceChange(broker);
    if (record === undefined || record.state === "cancelled") return { outcome: "cancelled" };
    if (!isSameOwner(record, this.lease) || record.state === "running") return { outcome: "lost" };
    return { outcome: record.state === "queued" ? "released" : record.state, error: record.error };
  }

  /** Resolves to what the record should say next. */
  private async supervise(): Promise<Partial<StudyRecord>> {
    const all = new Map(splitStudy(await this.host.study).map((shard) => [nameOf(shard), shard]));
    for await (const _ of polls(this.host.broker, this.stopper.signal)) {
      const end = await this.survey(all).catch((error) => {
        if (!(error instanceof BrokerFull)) throw error;
      });
      if (end) return end;
    }
    return { state: "queued" };
  }

  private async survey(all: ReadonlyMap<string, Shard>): Promise<Partial<StudyRecord> | undefined> {
    const { finished, host } = this;
    const shards = host.registry.shards(host.id);
    const { total } = this.lease.progress;
    // In this order, a shard that is finishing right now shows in at least one of the two.
    const leased = (await shards.allOpen()).map(({ record }) => record);
    for (const shard of await shards.allFinished((name) => finished.has(name))) {
      // Another version may have split the study otherwise.
      if (all.has(nameOf(shard))) finished.set(nameOf(shard), shard);
      else await shards.forget(shard);
    }
    const isDue = (name: string): boolean => all.has(name) && !finished.has(name);
    const open = leased.filter((shard) => isDue(nameOf(shard)));
    for (const name of leased.map(nameOf)) if (!isDue(name)) await shards.close(name);

    const parts = [...finished.values(), ...open].sort((a, b) => a.from - b.from);
    const progress = addProgress(
      total,
      parts.map((part) => part.progress),
    );
    this.progress = progress;
    const failed = open.find(({ state }) => state === "failed");
    if (failed) return { state: "failed", error: failed.error };
    if (finished.size === all.size) {
      this.progress = { ...progress, fraction: 1 };
      if (progress.failed < total || total === 0) return { state: "done" };
      return { state: "failed", error: `All its cells failed. The first: ${progress.failures?.[0].reason}` };
    }

    const isOpen = new Set(open.map(nameOf));
    const next = [...all].filter(([name]) => isDue(name) && !isOpen.has(name));
    const opening = next.slice(0, Math.max(0, MOST_OPEN_SHARDS - open.length));
    await Promise.all(opening.map(([, shard]) => shards.open(shard, total)));
    if (opening.length > 0) announceChange(host.broker);
  }

  /** An owner that is stopping tries once. If the broker is full then, the lease runs out by itself. */
  private async writeLast(changes: Partial<StudyRecord>): Promise<void> {
    const { signal } = this.stopper;
    const write = () => this.write(changes);
    try {
      await (signal.aborted ? write() : this.host.broker.link.whenRoom(write, signal));
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  /** Writes the changes and the progress, but only while the lease is this owner's. */
  private async write(changes: Partial<StudyRecord>): Promise<StudyRecord | undefined> {
    const { lease, progress } = this;
    const record = (await this.host.registry.find(lease.id))?.record;
    if (!isHeld(record, lease)) return record;
    const sofar = progress && { progress, silentOwners: 0 };
    return this.host.registry.lease(lease.id).write(lease, () => ({ ...changes, ...sofar }));
  }
}
