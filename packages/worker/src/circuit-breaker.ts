// Whether a worker is fit to take tasks. Failures alone do not tell, since a bad study fails on every worker.
// What counts is blame: a session's word that another worker ran a task on which this one failed.
import { EventEmitter } from "node:events";

const MOST_BLAMES = 3;
const FIRST_PAUSE_MS = 30_000;
const LONGEST_PAUSE_MS = 600_000;

export class CircuitBreaker extends EventEmitter<{ down: [{ reason: string; seconds: number }]; up: [] }> {
  /** The reason, while the worker stands down. */
  failing: string | undefined;
  /** Whether its latest task did not fail. */
  lastSucceeded = true;
  /** Resolves when it may take a task. */
  resumed: Promise<void> = Promise.resolve();
  /** Ends the pause early. */
  wake = (): void => {};
  private blames = 0;
  private pauseMs = FIRST_PAUSE_MS;

  succeeded(): void {
    this.lastSucceeded = true;
    this.blames = 0;
    this.pauseMs = FIRST_PAUSE_MS;
  }

  failed(): void {
    this.lastSucceeded = false;
  }

  /** After a pause, one more blame is enough, and the next pause is twice as long. */
  blame(reason: string): void {
    if (this.lastSucceeded || this.failing !== undefined || ++this.blames < MOST_BLAMES) return;
    this.failing = reason;
    this.resumed = new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.failing = undefined;
        resolve();
        this.emit("up");
      }, this.pauseMs);
      this.wake = () => resolve(clearTimeout(timer));
    });
    this.emit("down", { reason, seconds: this.pauseMs / 1000 });
    this.pauseMs = Math.min(LONGEST_PAUSE_MS, 2 * this.pauseMs);
  }
}
