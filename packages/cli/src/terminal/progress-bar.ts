import { SingleBar } from "cli-progress";

/** Without a terminal, a line is printed this often, so that logs show progress but stay short. */
const LOG_EVERY_MS = 15_000;

/** A bar with the time left, on stderr. It starts afresh when the label changes or the work restarts. */
export class ProgressBar {
  private bar: SingleBar | undefined;
  private label = "";
  private done = 0;

  update(label: string, done: number, total: number, detail = ""): void {
    if (label !== this.label || done < this.done) this.stop();
    [this.label, this.done] = [label, done];
    if (this.bar === undefined) {
      this.bar = createBar();
      this.bar.start(total, done, { label, detail });
    }
    this.bar.setTotal(total);
    this.bar.update(done, { detail });
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

function createBar(): SingleBar {
  const onTerminal = process.stderr.isTTY === true;
  return new SingleBar({
    stream: process.stderr,
    format: `{label} ${onTerminal ? "{bar} " : ""}{percentage}%  {eta_formatted} left  {detail}`,
    formatTime: (seconds) => (Number.isFinite(Number(seconds)) ? duration(seconds) : "?"),
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    etaBuffer: 200,
    clearOnComplete: onTerminal,
    noTTYOutput: true,
    notTTYSchedule: LOG_EVERY_MS,
    // Otherwise the library turns the terminal's line wrapping off, and kill -9 would leave it off.
    linewrap: true,
  });
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
