import type { Message } from "@gnna/core/message.ts";
import { SingleBar } from "cli-progress";
import { printNotice } from "./format.ts";

/** Without a terminal, a line is printed this often, so that logs show progress but stay short. */
const LOG_EVERY_MS = 10_000;
/** The pace is measured from here on, which leaves out start-up and the leap to a checkpoint. */
const WARM_UP_MS = 300;

/** The settings of a run that a person watches. */
export interface Terminal<Progress> {
  readonly isCommand: true;
  onProgress(progress: Progress): void;
  onNotice(notice: Message): void;
}

export function withProgressBar<T, Progress>(
  show: (bar: ProgressBar, progress: Progress) => void,
  work: (terminal: Terminal<Progress>) => Promise<T>,
): Promise<T> {
  const bar = new ProgressBar();
  const onNotice = (notice: Message): void => {
    bar.stop();
    printNotice(notice);
  };
  return work({ isCommand: true, onProgress: (progress) => show(bar, progress), onNotice }).finally(() =>
    bar.stop(),
  );
}

/** A bar with the time left, on stderr. It starts afresh when the label changes or the work restarts. */
export class ProgressBar {
  private readonly bar = process.stderr.isTTY ? createBar() : undefined;
  private label: string | undefined;
  private done = 0;
  private startedAt = 0;
  private paceFrom = { time: 0, done: 0 };
  private loggedAt = Date.now();

  update(label: string, done: number, total: number, detail = ""): void {
    const now = Date.now();
    const restarts = label !== this.label || done < this.done;
    if (restarts) this.startedAt = now;
    [this.label, this.done] = [label, done];
    if (now - this.startedAt <= WARM_UP_MS) this.paceFrom = { time: now, done };
    const secondsEach = (now - this.paceFrom.time) / 1000 / (done - this.paceFrom.done);
    const left = Number.isFinite(secondsEach) ? `${duration((total - done) * secondsEach)} left` : "";
    const status = [`${Math.floor((100 * done) / (total || 1))}%`, left, detail].filter(Boolean).join("  ");

    if (this.bar) {
      if (!this.bar.isActive) this.bar.start(total, done, { label, status });
      this.bar.setTotal(total);
      this.bar.update(done, { label, status });
    } else if (now - this.loggedAt >= LOG_EVERY_MS) {
      this.loggedAt = now;
      console.error(`${label} ${status}`);
    }
  }

  stop(): void {
    this.bar?.stop();
    this.label = undefined;
  }
}

function createBar(): SingleBar {
  return new SingleBar({
    stream: process.stderr,
    format: "{label} {bar} {status}",
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    // Otherwise the library turns the terminal's line wrapping off, and kill -9 would leave it off.
    linewrap: true,
  });
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
