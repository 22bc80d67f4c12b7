import type { Blobs } from "@gnna/protocol/blobs.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { blobsOfTask, newId } from "@gnna/protocol/messages.ts";

/** One executor's place on the broker. A run is a command or a study, and may have several sessions. */
export class Session {
  constructor(
    readonly broker: Broker,
    readonly run: string,
    readonly id = newId(),
  ) {}

  blobsOf(task: number): Blobs {
    return blobsOfTask(this.broker.transit, this.id, task);
  }

  /** Deletes a task's blob in the background. If that fails, `clear` deletes it. */
  discard(task: number, hash: string): void {
    const deleting = this.blobsOf(task).delete(hash);
    deleting.catch(() => {});
  }

  /** Removes its tasks and their blobs. Its networks stay, since other runs may use them. */
  async clear(): Promise<void> {
    await this.broker.queue.purge(this.run, this.id);
    await this.broker.transit.within(this.id).clear();
  }
}
