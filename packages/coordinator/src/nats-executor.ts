import type { Executor } from "@gnna/core/run/executor.ts";
import type { Task } from "@gnna/core/run/task.ts";
import { type Broker, briefly } from "@gnna/protocol/broker.ts";
import { newId, reportSchema } from "@gnna/protocol/messages.ts";
import { type Announcer, announce, type Roster } from "@gnna/protocol/presence.ts";
import { allowanceOfSession } from "./fair-share.ts";
import type { Job } from "./job.ts";
import { LoadMeter } from "./load-meter.ts";
import { Session } from "./session.ts";
import { TaskLedger } from "./task-ledger.ts";
import { TaskRecovery } from "./task-recovery.ts";
import { TaskReports } from "./task-reports.ts";
import { TaskSender } from "./task-sender.ts";
import { Uploads } from "./uploads.ts";

/**
 * Runs tasks on the workers of a NATS namespace. One executor is one session. A problem's tasks go out in
 * the order given, and those of an older problem may pass those of a newer one.
 */
export class NatsExecutor implements Executor {
  readonly session: Session;
  private readonly closer = new AbortController();
  private readonly ledger = new TaskLedger<Job>();
  private readonly meter = new LoadMeter();
  private readonly uploads: Uploads;
  private readonly sender: TaskSender;
  private readonly recovery: TaskRecovery;
  private readonly announcer: Announcer;
  private readonly stopListening: () => void;

  /** `run` names the tasks in the queue, so that they can be cleared away when a study ends. */
  constructor(
    broker: Broker,
    private readonly roster: Roster,
    run = newId(),
  ) {
    const { ledger } = this;
    const session = new Session(broker, run);
    this.session = session;
    this.uploads = new Uploads(broker, this.closer.signal);
    this.sender = new TaskSender(session, ledger);
    this.recovery = new TaskRecovery(broker.queue, ledger, this.sender);

    const reports = new TaskReports(session, ledger, this.sender, this.uploads, roster);
    const subject = `${broker.names.reports}.${session.id}`;
    this.stopListening = broker.bus.listen(subject, reportSchema, (report, respond) =>
      reports.receive(report, respond),
    );
    this.announcer = announce(broker, () => {
      return { role: "session", id: session.id, run, capacity: 0, load: this.meter.read(ledger.size) };
    });
    roster.on("change", this.workOutShare);
    this.workOutShare();
  }

  get slots(): number {
    return this.sender.allowance.slots;
  }

  get unfinished(): number {
    return this.ledger.size;
  }

  share(hash: string, packed: Uint8Array): Promise<void> {
    return this.uploads.add(packed, hash);
  }

  run(task: Task, signal: AbortSignal): Promise<unknown> {
    let onAbort: () => void;
    return new Promise<unknown>((resolve, reject) => {
      signal.throwIfAborted();
      this.closer.signal.throwIfAborted();
      const { dataset } = task.problem;
      const bytes = this.uploads.sizeOf(dataset);
      if (bytes === undefined) throw new Error(`The network ${dataset} was never shared.`);
      const problem = { key: JSON.stringify(task.problem), bytes };
      const entry = this.ledger.add({ task, resolve, reject, unreadable: 0 }, problem);
      // This sends nothing: the worker that pulls the task will ask, and be told to drop it.
      onAbort = () => this.sender.fail(entry, signal.reason);
      signal.addEventListener("abort", onAbort);
      if (this.meter.note(this.ledger.size)) this.announcer.now();
      this.sender.sendHeld();
    }).finally(() => signal.removeEventListener("abort", onAbort));
  }

  /** Unfinished tasks reject with the reason. */
  async close(reason = new Error("The executor is closed.")): Promise<void> {
    if (this.closer.signal.aborted) return;
    this.closer.abort(reason);
    this.recovery.stop();
    this.roster.off("change", this.workOutShare);
    this.announcer.leave();
    this.stopListening();
    await briefly(this.sender.close(reason).then(() => this.session.clear()));
  }

  private readonly workOutShare = (): void => {
    const { threads } = this.roster;
    const others = this.roster
      .peers("session")
      .filter(({ id }) => id !== this.session.id)
      .map(({ id, run = id, load }) => ({ run, tasks: load }));
    const leftOver = others.reduce((left, { tasks }) => left - tasks, threads);
    this.sender.setShare(allowanceOfSession(threads, this.session.run, others), leftOver);
  };
}
