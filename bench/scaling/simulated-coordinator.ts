// One coordinator of a simulated cluster, on one core, as the Executor and the Store of its real shards. Their
// code runs for real and is charged its CPU time. It shares the threads and keeps their affinity by the real rules.
// A task that goes straight to a thread is charged as much as one that goes through the queue.
import { setImmediate } from "node:timers/promises";
import { allowanceOfSession } from "@gnna/coordinator/fair-share.ts";
import { LoadMeter } from "@gnna/coordinator/load-meter.ts";
import { ThreadAffinity } from "@gnna/coordinator/thread-affinity.ts";
import type { Executor } from "@gnna/core/run/executor.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import type { Store } from "@gnna/core/run/store.ts";
import type { Task } from "@gnna/core/run/task.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import { runShard } from "@gnna/core/study/run-study.ts";
import type { Shard, ShardOutcome } from "@gnna/core/study/shards.ts";
import { type Cost, ownCpuSeconds } from "./message-costs.ts";
import { Core, HOP_SECONDS, type Job, type SimulatedCluster, type Thread } from "./simulated-cluster.ts";

/** Opening a shard, taking it, naming its session, storing its outcome and closing it. */
const WRITES_FOR_A_SHARD = 8;

export class SimulatedCoordinator implements Executor, Store {
  readonly core = new Core();
  slots: number;
  unfinished = 0;
  private shards = 0;
  private leftOver: number;
  private announced = 0;
  private nextNumber = 0;
  private readonly meter = new LoadMeter();
  private readonly outbox: (() => void)[] = [];
  private readonly affinity = new ThreadAffinity<Job, Thread>({
    hand: (job, thread) =>
      this.send(() => {
        if (job.claim() === "no") this.cluster.pull(thread);
        else this.cluster.run(job, thread, this.cluster.now + HOP_SECONDS, true);
      }),
    queue: (job) => this.send(() => this.cluster.enqueue(job)),
    release: (thread) => this.cluster.at(this.cluster.now + 3 * HOP_SECONDS, () => this.cluster.pull(thread)),
  });

  /** `all` lists the study's coordinators, and gains this one. */
  constructor(
    private readonly cluster: SimulatedCluster,
    private readonly all: SimulatedCoordinator[],
  ) {
    all.push(this);
    this.slots = cluster.threads;
    this.leftOver = cluster.threads;
    cluster.every(0.25, () => this.coordinate(() => this.affinity.expire(1000 * cluster.now)));
    cluster.every(1, () => this.beat(), 1 + all.length / 100);
  }

  runShard(study: Study, shard: Shard): Promise<ShardOutcome> {
    const work = async (): Promise<ShardOutcome> => {
      this.shards++;
      for (let write = 0; write < WRITES_FOR_A_SHARD; write++) this.charge(this.cluster.costs.save);
      const outcome = await runShard(new RunContext({ executor: this, store: this }), study, shard);
      this.shards--;
      return { ...shard, ...outcome };
    };
    return new Promise((resolve) => this.cluster.at(0, () => this.coordinate(() => resolve(work()))));
  }

  run(task: Task, signal: AbortSignal): Promise<unknown> {
    const { cluster, affinity } = this;
    const [number, problem] = [this.nextNumber++, task.problem.model];
    cluster.tasks++;
    if (this.meter.note(++this.unfinished)) this.announce();
    return new Promise((resolve, reject) => {
      let [stays, hasEnded] = [false, false];
      const end = (): void => {
        if (hasEnded) return;
        hasEnded = true;
        this.unfinished--;
        signal.removeEventListener("abort", onAbort);
        affinity.withdraw(job, problem);
        if (stays) affinity.expect(number, problem, 1000 * cluster.now);
      };
      const onAbort = (): void => reject(end() ?? signal.reason);
      const job: Job = {
        task,
        claim: () => {
          stays = !hasEnded && this.hasThreadsToSpare;
          return hasEnded ? "no" : stays ? "stay" : "yes";
        },
        done: async (output, thread) => {
          await this.coordinate(() => resolve(end() ?? output));
          if (thread) await this.coordinate(() => affinity.arrive(number, thread, 1000 * cluster.now));
        },
      };
      signal.addEventListener("abort", onAbort);
      if (!this.hasThreadsToSpare || !affinity.offer(job, problem)) this.send(() => cluster.enqueue(job));
    });
  }

  async get(key: string): Promise<unknown> {
    this.charge(this.cluster.costs.load);
    return this.cluster.checkpoints.get(key);
  }

  async put(key: string, value: unknown): Promise<void> {
    this.charge(this.cluster.costs.save);
    this.cluster.checkpoints.set(key, value);
  }

  async share(): Promise<void> {}
  async close(): Promise<void> {}

  private get hasThreadsToSpare(): boolean {
    return this.unfinished <= this.leftOver;
  }

  /** Renews its leases, and twice reads those of all coordinators. */
  private beat(): void {
    const { save, load } = this.cluster.costs;
    const open = this.all.reduce((sum, { shards }) => sum + shards, 0);
    for (let shard = 0; shard < this.shards; shard++) this.charge(save);
    for (let read = 0; read < 2 * open; read++) this.charge(load);
    this.announce();
  }

  private announce(): void {
    const load = this.meter.read(this.unfinished);
    this.cluster.at(Math.max(this.cluster.now, this.core.freeAt) + 2 * HOP_SECONDS, () => {
      this.announced = load;
      for (const each of this.all) each.reconsider();
    });
  }

  private reconsider(): void {
    const { threads } = this.cluster;
    const others = this.all
      .filter((each) => each !== this)
      .map((each) => ({ run: "", tasks: each.announced }));
    this.slots = allowanceOfSession(threads, "", others).slots;
    this.leftOver = others.reduce((left, { tasks }) => left - tasks, threads);
  }

  private send(arrive: () => void): void {
    this.outbox.push(arrive);
  }

  /** Returns the time at which the broker has dealt with it. */
  private charge({ coordinator, broker }: Cost): number {
    return this.cluster.broker.work(this.core.work(this.cluster.now, coordinator) + HOP_SECONDS, broker);
  }

  /** Lets the real code react, and sends the tasks that it gives. */
  private async coordinate(stimulus: () => void): Promise<void> {
    const before = ownCpuSeconds();
    stimulus();
    await setImmediate();
    this.affinity.keepAtMost(this.leftOver - this.unfinished);
    this.core.work(this.cluster.now, ownCpuSeconds() - before);
    for (const arrive of this.outbox.splice(0)) this.cluster.at(this.charge(this.cluster.costs.task), arrive);
  }
}
