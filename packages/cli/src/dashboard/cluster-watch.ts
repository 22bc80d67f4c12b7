// Reads the cluster once a second, however many people are looking.
import { setTimeout as sleep } from "node:timers/promises";
import type { StudyRecord } from "@gnna/coordinator/study-record.ts";
import { StudyRegistry } from "@gnna/coordinator/study-registry.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { OBSTACLES } from "@gnna/protocol/obstacles.ts";
import { Roster } from "@gnna/protocol/presence.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import { type Status, statusOf } from "../cluster/status.ts";
import { waitingNotices } from "../cluster/waiting-notices.ts";
import { Throughput } from "./throughput.ts";

export interface Snapshot extends Status {
  readonly namespace: string;
  /** Why work waits, or why this is out of date. */
  readonly notices: readonly string[];
  /** Tasks a second, one value for each second, the latest last. */
  readonly throughput: readonly number[];
}

export class ClusterWatch {
  /** Resolves when the studies have been read once. */
  readonly started: Promise<void>;
  private readonly roster: Roster;
  private readonly throughput = new Throughput();
  private readonly sampler = setInterval(() => this.throughput.sample(this.roster.all()), HEARTBEAT_MS);
  private readonly stopper = new AbortController();
  private records: readonly StudyRecord[] = [];
  private queue = { waiting: 0, taken: 0 };
  private faults: readonly string[] = [];

  constructor(
    private readonly broker: Broker,
    private readonly namespace: string,
  ) {
    this.roster = new Roster(broker);
    this.started = this.read();
    void this.started.then(() => this.keepReading());
  }

  get snapshot(): Snapshot {
    const { connected, obstacles } = this.broker.link;
    const members = this.roster.all();
    const notices = [
      ...(connected ? [] : ["The connection to NATS is lost. This is the last that was known."]),
      ...(obstacles.has("unavailable") ? [OBSTACLES.unavailable.met] : []),
      ...waitingNotices(this.records, members),
      ...this.faults,
    ];
    return {
      namespace: this.namespace,
      ...statusOf(this.records, members, this.queue),
      notices: [...new Set(notices)],
      throughput: this.throughput.rates,
    };
  }

  stop(): void {
    this.stopper.abort();
    clearInterval(this.sampler);
    this.roster.close();
  }

  private async keepReading(): Promise<void> {
    const { signal } = this.stopper;
    while (await sleep(HEARTBEAT_MS, true, { signal }).catch(() => false)) await this.read();
  }

  private async read(): Promise<void> {
    const faults: string[] = [];
    try {
      const registry = new StudyRegistry(this.broker);
      this.records = await registry.readAll((id, error) => faults.push(`Study ${id}: ${error.message}`));
      this.queue = await this.broker.queue.state();
    } catch (error) {
      faults.push((error as Error).message);
    }
    this.faults = faults;
  }
}
