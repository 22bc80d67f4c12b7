// Threads in a child process, for when address space is limited (`ulimit -v`).
//
// V8 surrounds each WebAssembly memory with guard pages, 10 GB in all. Only a flag at the start of a process
// turns that off, and the process of a library's caller cannot be started again.
import { type ChildProcess, fork } from "node:child_process";
import type { Socket } from "node:net";
import { builtFile } from "./built-file.ts";
import type { PoolReply, PoolRequest } from "./pool-process.ts";
import type { ThreadMessage } from "./thread.ts";
import type { Threads } from "./threads.ts";

/** The address space of the child without threads, and of each thread on a small network, with room to spare. */
const PROCESS_BYTES = 800 << 20;
const THREAD_BYTES = 160 << 20;

interface Job {
  readonly message: ThreadMessage;
  readonly stop: AbortSignal;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** If the child runs out of memory, its tasks start again in a new one with half the threads. */
export class ChildThreads implements Threads {
  count: number;
  private readonly mostThreads: number;
  private child: ChildProcess | undefined;
  private readonly jobs = new Map<number, Job>();
  /** The networks that the child holds. It keeps each for as long as this process does. */
  private networks = new WeakMap<Uint8Array, number>();
  private readonly unused = new FinalizationRegistry((network: number) =>
    this.send({ type: "forget", network }),
  );
  private nextId = 0;

  constructor(
    wanted: number,
    private readonly limit: number,
  ) {
    const fitting = Math.floor((limit - PROCESS_BYTES) / THREAD_BYTES);
    this.mostThreads = Math.max(1, Math.min(wanted, fitting));
    this.count = this.mostThreads;
    this.start();
  }

  async run(message: ThreadMessage, stop: AbortSignal): Promise<unknown> {
    const id = this.nextId++;
    stop.addEventListener("abort", () => this.send({ type: "stop", id }));
    try {
      return await new Promise((resolve, reject) => {
        this.jobs.set(id, { message, stop, resolve, reject });
        this.submit(id, message);
      });
    } finally {
      this.jobs.delete(id);
      this.holdWhileBusy();
    }
  }

  async close(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    this.rejectAll(new Error("The thread pool is closed."));
    if (!child?.kill("SIGKILL")) return;
    child.ref();
    await new Promise((resolve) => child.once("exit", resolve));
  }

  private start(): void {
    const child = fork(builtFile("pool-process.js"), [String(this.count)], {
      execArgv: ["--disable-wasm-trap-handler"],
      // Otherwise glibc reserves 64 MB for each thread that calls malloc.
      env: { ...process.env, MALLOC_ARENA_MAX: "1" },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child = child;
    this.networks = new WeakMap();

    // V8 dies with a long report, which is kept as the cause of one plain error.
    let report = "";
    child.stderr?.on("data", (text: Buffer) => {
      report += text;
    });
    child.on("error", (error: Error) => {
      report += error.message;
    });
    child.on("message", (reply: PoolReply) => {
      const job = this.jobs.get(reply.id);
      if ("error" in reply) job?.reject(reply.error);
      else job?.resolve(reply.output);
    });
    child.on("close", (_, signal) => {
      if (child === this.child) this.recover(signal, report);
    });
    this.holdWhileBusy();
  }

  private recover(signal: NodeJS.Signals | null, report: string): void {
    this.child = undefined;
    // The child ignores these signals once it has loaded, and they say nothing of its memory.
    const interrupted = signal === "SIGINT" || signal === "SIGTERM";
    if (!interrupted && this.count === 1) {
      this.rejectAll(this.tooSmall(report));
      // A worker goes on, and its next network may be smaller.
      this.count = this.mostThreads;
      return;
    }
    if (!interrupted) this.count = Math.ceil(this.count / 2);
    for (const [id, { message, stop, reject }] of this.jobs) {
      if (stop.aborted) reject(stop.reason);
      else this.submit(id, message);
    }
  }

  private submit(id: number, { task, packed }: ThreadMessage): void {
    if (!this.child) this.start();
    let network = this.networks.get(packed);
    if (network === undefined) {
      network = this.nextId++;
      this.networks.set(packed, network);
      this.unused.register(packed, network);
      this.send({ type: "share", network, packed });
    }
    this.send({ type: "run", id, network, task });
    this.holdWhileBusy();
  }

  private send(request: PoolRequest): void {
    // Sending fails only if the child has ended, and `recover` deals with that.
    if (this.child?.connected) this.child.send(request, () => {});
  }

  /** Like idle threads, an idle child does not keep this process alive. */
  private holdWhileBusy(): void {
    const { child } = this;
    for (const handle of [child, child?.channel, child?.stderr as Socket | undefined]) {
      if (this.jobs.size > 0) handle?.ref();
      else handle?.unref();
    }
  }

  private rejectAll(error: Error): void {
    for (const job of this.jobs.values()) job.reject(error);
  }

  private tooSmall(report: string): Error {
    const limit = `ulimit -v ${Math.round(this.limit / 1024)}`;
    return new Error(
      `Out of memory, even on one thread, under the limit on address space (${limit}). Raise that limit, or ask the scheduler for more memory.`,
      { cause: report },
    );
  }
}
