import { setTimeout as sleep } from "node:timers/promises";
import { TASKS } from "@gnna/core/study/task-catalogue.ts";
import { defaultThreads } from "@gnna/worker/default-threads.ts";
import { NatsWorker, TASK_OUTCOMES } from "@gnna/worker/nats-worker.ts";
import { Histogram } from "prom-client";
import { runService } from "../cluster/run-service.ts";
import type { WorkerFlags } from "../flags/cluster-flags.ts";

export function worker(flags: WorkerFlags): Promise<void> {
  return runService("worker", flags, ({ broker, log, metrics }) => {
    const service = new NatsWorker(broker, flags.threads ?? defaultThreads());
    const { breaker, threads } = service;
    const isFit = (): boolean => breaker.failing === undefined;

    metrics.gauge("gnna_worker_threads", "Threads that run tasks", () => threads);
    metrics.gauge("gnna_worker_busy_threads", "Threads that hold a task", () => service.busy);
    metrics.gauge("gnna_worker_cache_bytes", "Size of the cached networks", () => service.networks.bytes);
    metrics.gauge("gnna_worker_standing_down", "1 while it rests after failing tasks that others ran", () =>
      Number(!isFit()),
    );
    const tasks = metrics.outcomes(
      "gnna_worker_tasks_total",
      "Tasks taken, by how they ended",
      TASK_OUTCOMES,
    );
    const durations = new Histogram({
      name: "gnna_worker_task_seconds",
      help: "Time from taking a task to sending its result",
      labelNames: ["kind"],
      buckets: [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100],
      registers: [metrics.registry],
    });
    for (const kind of Object.keys(TASKS)) durations.zero({ kind });
    breaker.on("down", (pause) => log.error(pause, "standing down"));
    breaker.on("up", () => log.info("taking tasks again"));
    service.on("taskEnd", (end) => {
      const { outcome, kind, seconds, reason } = end;
      tasks.inc({ outcome });
      if (outcome === "done") durations.observe({ kind }, seconds);
      log[reason === undefined ? "debug" : "warn"](end, `task ${outcome}`);
    });

    return {
      details: { id: service.id, threads },
      isFit,
      stop: (hurry) => service.stop(Promise.race([hurry, sleep(1000 * flags.drain, null, { ref: false })])),
    };
  });
}
