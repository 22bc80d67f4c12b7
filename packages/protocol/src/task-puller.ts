// The client's own pull subscribes and unsubscribes for every message. This keeps one inbox, so a pull
// costs a single round trip.
import { createInbox, type Msg, nanos, type Subscription } from "nats";
import type { Link } from "./link.ts";
import type { Names } from "./names.ts";

export interface Delivery {
  readonly data: Uint8Array;
  /** Renews the lease on the task. */
  working(): void;
  /** Takes the task off the queue, whatever became of it. */
  ack(): void;
}

/** A short life keeps a frozen worker from being given tasks, and replaces pulls that a server lost. */
const PULL_MS = 2000;
const PULL = JSON.stringify({ batch: 1, expires: nanos(PULL_MS) });
const PULL_EXPIRED = 408;
const PAUSE_AFTER_REFUSAL_MS = 250;

/** Takes tasks from the queue one at a time, and only when asked. */
export class TaskPuller {
  private readonly inbox = createInbox();
  private readonly subscription: Subscription;
  private readonly arrived: Delivery[] = [];
  private wake = (): void => {};
  private closed = false;

  constructor(
    private readonly link: Link,
    private readonly names: Names,
  ) {
    this.subscription = link.connection.subscribe(this.inbox, {
      callback: (error, message) => {
        if (error) return;
        if (message.reply) this.arrived.push(deliveryOf(link, message));
        if (message.reply || message.headers?.code === PULL_EXPIRED) this.wake();
        else this.pauseAfterRefusal();
      },
    });
  }

  /** Waits for a task. Resolves to undefined once the puller is closed. */
  async next(): Promise<Delivery | undefined> {
    while (this.arrived.length === 0 && !this.closed && !this.link.connection.isClosed()) await this.pull();
    return this.arrived.shift();
  }

  private pauseAfterRefusal(): void {
    const { wake } = this;
    setTimeout(() => {
      this.link.emit("streamSuspect");
      wake();
    }, PAUSE_AFTER_REFUSAL_MS);
  }

  private pull(): Promise<void> {
    const { link, names } = this;
    const subject = `$JS.API.CONSUMER.MSG.NEXT.${names.taskStream}.${names.taskConsumer}`;
    if (link.connected) link.connection.publish(subject, PULL, { reply: this.inbox });
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(silence);
        link.off("up", wake);
        resolve();
      };
      const silence = setTimeout(() => {
        link.emit("streamSuspect");
        wake();
      }, 1.5 * PULL_MS);
      link.on("up", wake);
      this.wake = wake;
    });
  }

  /** Withdraws the open pull. A task that was already on its way still comes out of `next`. */
  async close(): Promise<void> {
    if (this.link.connected) await this.subscription.drain().catch(() => {});
    this.closed = true;
    this.wake();
  }
}

function deliveryOf({ connection }: Link, message: Msg): Delivery {
  const say = (word: string) => () => void (connection.isClosed() || message.respond(word));
  return { data: message.data, working: say("+WPI"), ack: say("+ACK") };
}
