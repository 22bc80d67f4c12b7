import { setTimeout as sleep } from "node:timers/promises";
import { millis } from "nats";
import { encode } from "./codec.ts";
import type { Link } from "./link.ts";
import type { QueuedTask } from "./messages.ts";
import type { Names } from "./names.ts";
import { isPassing, withQuorum } from "./refusals.ts";
import { TaskPuller } from "./task-puller.ts";

export interface QueueState {
  /** Tasks that no worker has taken yet. */
  readonly waiting: number;
  /** Tasks that a worker has taken and not finished. */
  readonly taken: number;
  readonly leaseMs: number;
  /** Whether the task at this place still awaits its first delivery. */
  isWaiting(place: number): boolean;
}

/** NATS 2.14 removes a deleted consumer's folder a moment later, even if a new one has it by then. */
const DELETION_MS = 200;

/** The JetStream work queue that all runs of a namespace share. */
export class TaskQueue {
  constructor(
    private readonly link: Link,
    private readonly names: Names,
  ) {}

  /**
   * Resolves to the task's place in the queue, or to undefined if the broker did not confirm it. Throws
   * BrokerFull if there is no room.
   */
  async add(run: string, task: QueuedTask): Promise<number | undefined> {
    try {
      const subject = `${this.names.tasks}.${run}.${task.session}`;
      return (await this.link.publish(subject, encode(task))).seq;
    } catch (error) {
      if (isPassing(error)) return undefined;
      throw await this.link.explain(error);
    }
  }

  /** Removes a run's tasks: those of one session, or of all. */
  purge(run: string, session = "*"): Promise<void> {
    return this.link.purge(this.names.taskStream, `${this.names.tasks}.${run}.${session}`);
  }

  state(): Promise<QueueState> {
    const { taskStream, taskConsumer } = this.names;
    const { consumers, streams } = this.link.manager;
    return this.link.persist(async () => {
      const { num_pending, num_ack_pending, delivered, config } = await consumers.info(
        taskStream,
        taskConsumer,
      );
      const { first_seq, last_seq } = withQuorum(await streams.info(taskStream)).state;
      const first = Math.max(first_seq, delivered.stream_seq + 1);
      return {
        waiting: num_pending,
        taken: num_ack_pending,
        leaseMs: millis(config.ack_wait ?? 0),
        isWaiting: (place) => num_pending > 0 && place >= first && place <= last_seq,
      };
    });
  }

  /**
   * After all its servers have crashed, a NATS 2.9 cluster can be left with a consumer that passes over every
   * new task. A new consumer starts from the oldest task in the stream, and sessions turn down the repeats.
   */
  async replaceConsumer(): Promise<void> {
    const { taskStream, taskConsumer } = this.names;
    const { consumers } = this.link.manager;
    try {
      const { config } = await consumers.info(taskStream, taskConsumer);
      await consumers.delete(taskStream, taskConsumer);
      await sleep(DELETION_MS);
      await consumers.add(taskStream, config);
    } catch {
      this.link.emit("streamSuspect");
    }
  }

  /** One for each thread of a worker. */
  puller(): TaskPuller {
    return new TaskPuller(this.link, this.names);
  }
}
