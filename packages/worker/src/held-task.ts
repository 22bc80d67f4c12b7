import type { Broker } from "@gnna/protocol/broker.ts";
import type { Answer } from "@gnna/protocol/bus.ts";
import type { News, QueuedTask, Report } from "@gnna/protocol/messages.ts";
import type { Delivery } from "@gnna/protocol/task-puller.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";

/** A session that is too busy to answer within this time is taken to want its task. */
const CLAIM_TIMEOUT_MS = 250;
/** A session may be between two connections, so a running task outlasts a few beats without it. */
const MOST_BEATS_UNHEARD = 5;

/** A worker's hold on one task: it renews the lease, and keeps asking whether the task is still wanted. */
export class HeldTask {
  handedBack = false;
  private readonly unwanted = new AbortController();
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
  private beatsUnheard = 0;
  private ended = false;

  constructor(
    private readonly broker: Broker,
    private readonly delivery: Delivery,
    private readonly queued: QueuedTask,
  ) {}

  /** Aborts when nobody needs the task's result from this worker any more. */
  get signal(): AbortSignal {
    return this.unwanted.signal;
  }

  /** Aborts the signal if the task is stale. */
  async claim(): Promise<void> {
    const answer = await this.ask("claim", CLAIM_TIMEOUT_MS);
    if (answer === "no" || answer === "nobody") this.unwanted.abort();
  }

  /** Tells the session, and takes the task off the queue. The session queues it again if it has to. */
  end(news?: News): void {
    if (this.ended) return;
    this.ended = true;
    clearInterval(this.heartbeat);
    if (this.broker.link.connection.isClosed()) return;
    if (news) this.broker.bus.tell(this.subject, this.report(news));
    this.delivery.ack();
  }

  handBack(): void {
    this.handedBack = true;
    this.end({ type: "returned" });
    this.unwanted.abort();
  }

  private async beat(): Promise<void> {
    const { connected, connection } = this.broker.link;
    if (!connected || connection.isClosed()) return;
    this.delivery.working();
    const answer = await this.ask("alive", HEARTBEAT_MS);
    this.beatsUnheard = answer === "nobody" ? this.beatsUnheard + 1 : 0;
    if (answer === "no" || this.beatsUnheard >= MOST_BEATS_UNHEARD) this.unwanted.abort();
  }

  private ask(type: "claim" | "alive", timeoutMs: number): Promise<Answer> {
    return this.broker.bus.ask(this.subject, this.report({ type }), timeoutMs);
  }

  private get subject(): string {
    return `${this.broker.names.reports}.${this.queued.session}`;
  }

  private report(news: News): Report {
    const { version, task, attempt } = this.queued;
    return { version, task, attempt, news };
  }
}
