// The service that runs submitted studies. Each study has one owner, and each of its shards has one too.
// Every replica looks for those that are free, and takes its part of them.
import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { CellFailure } from "@gnna/core/study/study-progress.ts";
import { type Broker, briefly } from "@gnna/protocol/broker.ts";
import { newId } from "@gnna/protocol/messages.ts";
import { type Announcer, announce, type Member, Roster } from "@gnna/protocol/presence.ts";
import { BrokerFull } from "@gnna/protocol/refusals.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { HostedStudy } from "./hosted-study.ts";
import { LeaseWatch } from "./lease-watch.ts";
import { hasEnded, type Lease, type Seen } from "./leases.ts";
import { OwnedShard, type ShardEnd } from "./owned-shard.ts";
import { OwnedStudy, type StudyEnd } from "./owned-study.ts";
import { delayForShard, delayForStudy, surplusOf } from "./placement.ts";
import { announceChange, polls } from "./polling.ts";
import { Session } from "./session.ts";
import { nameOf, type OpenShard } from "./shard-registry.ts";
import type { StudyRecord } from "./study-record.ts";
import { StudyRegistry } from "./study-registry.ts";
import { UnfinishedStudies } from "./unfinished-studies.ts";
import { UploadSweeper } from "./upload-sweeper.ts";

interface Events {
  studyTaken: [{ study: string; epoch: number }];
  studyEnd: [StudyEnd & { study: string }];
  shardTaken: [{ study: string; shard: string; epoch: number }];
  shardEnd: [ShardEnd & { study: string; shard: string }];
  cellFailed: [Partial<CellFailure> & { study: string }];
  uploadDeleted: [{ study: string }];
  trouble: [{ study?: string; error: string }];
}

/** Each study that a replica owns, or holds a shard of, has its networks in memory there. */
const MOST_STUDIES = 16;
/** The estimates of all its shards together. Beyond that it takes one shard of each study, so that none starves. */
const MOST_SHARD_BYTES = 512 << 20;
/** Time for those that are there to answer the roll call. */
const ROLL_CALL_MS = 100;
const LEASES_BETWEEN_SWEEPS = 2;

export class Coordinator extends EventEmitter<Events> {
  readonly id = newId();
  readonly roster: Roster;
  readonly owned = new Map<string, OwnedStudy>();
  readonly shards = new Set<OwnedShard>();
  readonly hosted = new Map<string, HostedStudy>();
  private readonly registry: StudyRegistry;
  private readonly unfinished: UnfinishedStudies;
  private readonly leases: LeaseWatch;
  private readonly sweeper: UploadSweeper;
  private readonly announcer: Announcer;
  private readonly stopper = new AbortController();
  private readonly watching: Promise<void>;
  private readonly endings = new Set<Promise<unknown>>();
  private hasNewRival = false;
  private sweptAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly broker: Broker) {
    super();
    this.registry = new StudyRegistry(broker);
    this.unfinished = new UnfinishedStudies(broker, (error, study) => this.complain(error, study));
    this.roster = new Roster(broker);
    this.roster.on("joined", ({ role }) => {
      this.hasNewRival ||= role === "coordinator";
    });
    this.leases = new LeaseWatch(this.roster);
    this.sweeper = new UploadSweeper(broker, this.roster);
    this.announcer = announce(broker, () => ({
      role: "coordinator",
      id: this.id,
      capacity: 0,
      load: this.owned.size,
      shards: this.shards.size,
    }));
    this.watching = this.watch();
  }

  /** Gives up its leases, so that other replicas need not wait for them to run out. */
  async stop(): Promise<void> {
    this.stopper.abort();
    this.announcer.leave();
    await briefly(this.watching);
    for (const held of [...this.owned.values(), ...this.shards]) held.stop();
    await briefly(Promise.allSettled(this.endings));
    await Promise.all(Array.from(this.hosted.values(), ({ executor }) => executor.close()));
    this.roster.close();
  }

  private async watch(): Promise<void> {
    await sleep(ROLL_CALL_MS);
    for await (const _ of polls(this.broker, this.stopper.signal)) {
      await this.look().catch((error) => this.complain(error));
    }
  }

  private async look(): Promise<void> {
    const studies = await this.unfinished.list();
    const { leaseMs } = await this.broker.queue.state();
    const sharesOut = this.hasNewRival;
    this.hasNewRival = false;
    this.leases.startLook();
    for (const seen of studies) {
      try {
        await this.considerStudy(seen, leaseMs);
        if (seen.record.version === CLUSTER_VERSION)
          await this.considerShards(seen.record, leaseMs, sharesOut);
      } catch (error) {
        this.complain(error, seen.record.id);
      }
    }
    if (performance.now() - this.sweptAt < LEASES_BETWEEN_SWEEPS * leaseMs) return;
    this.sweptAt = performance.now();
    for (const study of await this.sweeper.sweep()) this.emit("uploadDeleted", { study });
  }

  private async considerStudy(seen: Seen<StudyRecord>, leaseMs: number): Promise<void> {
    const { id: study, version } = seen.record;
    if (this.owned.has(study)) return;
    const rivals = this.rivalsFor(seen.record).map(({ load }) => load);
    const isDue = this.leases.freeMs(study, seen, leaseMs) >= delayForStudy(this.owned.size, rivals);
    if (!isDue || !this.mayHost(study)) return;

    if (version !== CLUSTER_VERSION) await this.registry.issueTicket(study);
    // From here on, coordinators of the version that it was submitted under leave the study alone.
    const taken = await this.registry.lease(study).take(seen, this.id, { version: CLUSTER_VERSION });
    if (taken?.record.state === "failed") {
      await this.registry.retire(study, taken.revision);
      this.emit("studyEnd", { study, outcome: "failed", error: taken.record.error });
    }
    if (taken?.record.state !== "running") return;

    const host = this.enter(taken.record);
    const owned = new OwnedStudy(host, taken);
    this.owned.set(study, owned);
    this.announcer.now();
    this.emit("studyTaken", { study, epoch: taken.record.epoch });
    const ending = owned.ended.then((end) => this.emit("studyEnd", { study, ...end }));
    this.leaveAfter(ending, host, () => this.owned.delete(study));
  }

  private async considerShards(study: StudyRecord, leaseMs: number, sharesOut: boolean): Promise<void> {
    const open = await this.registry.shards(study.id).allOpen();
    const held = () => [...this.shards].filter(({ host }) => host.id === study.id);
    const count = () => ({ open: open.length, mine: held().filter(({ isStopping }) => !isStopping).length });
    if (sharesOut) {
      // The latest have done least, and so lose least by moving.
      const surplus = surplusOf(count(), Math.max(1, this.roster.peers("coordinator").length));
      for (const shard of held().reverse().slice(0, surplus)) shard.stop();
    }
    for (const seen of open) {
      const { record } = seen;
      if (hasEnded(record) || held().some(({ name }) => name === nameOf(record))) continue;
      const freeMs = this.leases.freeMs(`${study.id}.${nameOf(record)}`, seen, leaseMs);
      const rivals = this.rivalsFor(record).map(({ shards = 0 }) => shards);
      const bytes = [...this.shards].reduce((sum, { lease }) => sum + lease.bytes, record.bytes);
      const fits = this.mayHost(study.id) && (bytes <= MOST_SHARD_BYTES || held().length === 0);
      if (fits && freeMs >= delayForShard(count(), this.shards.size, rivals))
        await this.takeShard(study, seen);
    }
  }

  private async takeShard(record: StudyRecord, seen: Seen<OpenShard>): Promise<void> {
    const [study, shard] = [record.id, nameOf(seen.record)];
    const taken = await this.registry.shards(study).lease(shard).take(seen, this.id);
    if (taken?.record.state === "failed") announceChange(this.broker);
    if (taken?.record.state !== "running") return;

    const host = this.enter(record);
    const owned = new OwnedShard(host, taken, (failure) => this.emit("cellFailed", { study, ...failure }));
    this.shards.add(owned);
    this.announcer.now();
    this.emit("shardTaken", { study, shard, epoch: taken.record.epoch });
    const ending = owned.ended.then((end) => this.emit("shardEnd", { study, shard, ...end }));
    this.leaveAfter(ending, host, () => this.shards.delete(owned));
    // A frozen owner never tells the workers that its tasks are stale.
    const { state, session } = seen.record;
    if (state === "running" && session && session !== host.executor.session.id) {
      await new Session(this.broker, study, session).clear();
    }
  }

  /** A silent owner lingers on the roster, and will take nothing. */
  private rivalsFor({ state, owner }: Lease): Member[] {
    const silent = state === "running" ? owner : undefined;
    return this.roster.peers("coordinator").filter(({ id }) => id !== this.id && id !== silent);
  }

  private mayHost(study: string): boolean {
    return !this.stopper.signal.aborted && (this.hosted.has(study) || this.hosted.size < MOST_STUDIES);
  }

  private enter(record: StudyRecord): HostedStudy {
    const host = this.hosted.get(record.id) ?? new HostedStudy(this.broker, this.roster, record);
    this.hosted.set(record.id, host);
    host.users++;
    return host;
  }

  private leaveAfter(ending: Promise<unknown>, host: HostedStudy, forget: () => void): void {
    const leaving = ending
      .catch((error) => this.complain(error, host.id))
      .then(async () => {
        if (--host.users === 0) {
          this.hosted.delete(host.id);
          await host.executor.close();
        }
        forget();
        this.endings.delete(leaving);
      });
    this.endings.add(leaving);
  }

  /** A full broker is reported once, as an obstacle. */
  private complain(error: unknown, study?: string): void {
    if (this.stopper.signal.aborted || error instanceof BrokerFull) return;
    this.emit("trouble", { study, error: (error as Error).message });
  }
}
