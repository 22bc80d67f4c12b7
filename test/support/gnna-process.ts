import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { until } from "./until.ts";

const BUILT_CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export interface ProcessOptions {
  readonly env?: Record<string, string>;
  readonly cli?: string;
}

/** The built command, running in the background. */
export class GnnaProcess {
  stdout = "";
  stderr = "";
  /** Resolves to the exit status, or to the name of the signal that ended it. */
  readonly exited: Promise<number | string>;
  running = true;
  private readonly child: ChildProcess;

  constructor(args: readonly (string | number)[], { env, cli = BUILT_CLI }: ProcessOptions = {}) {
    this.child = spawn(process.execPath, [cli, ...args.map(String)], {
      stdio: ["ignore", "pipe", "pipe"],
      env: { ...process.env, ...env },
    });
    for (const stream of ["stdout", "stderr"] as const) {
      this.child[stream]?.setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
      });
    }
    const kill = () => this.signal("SIGKILL");
    process.once("exit", kill);
    this.exited = once(this.child, "close").then(([status, signal]) => {
      process.off("exit", kill);
      this.running = false;
      return status ?? signal;
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** A service's log lines with this message, so far. */
  logged(message: string): Record<string, unknown>[] {
    const lines = this.stderr.split("\n").slice(0, -1);
    return lines.filter((line) => line.includes(`"msg":"${message}"`)).map((line) => JSON.parse(line));
  }

  /** Waits until a service has logged the message, and returns that line. */
  logs(message: string): Promise<Record<string, unknown>> {
    return until(`the log line "${message}"`, () => {
      const [line] = this.logged(message);
      if (!line && !this.running) throw new Error(`It ended before logging "${message}":\n${this.stderr}`);
      return line;
    });
  }

  /** Waits for the end, and throws the command's message unless it succeeded. Resolves to its stdout. */
  async succeeds(): Promise<string> {
    const status = await this.exited;
    if (status !== 0) throw new Error(`gnna exited with ${status}:\n${this.stderr}`);
    return this.stdout;
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  kill(): Promise<number | string> {
    this.signal("SIGKILL");
    return this.exited;
  }
}
