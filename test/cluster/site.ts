// A server of its own for one concurrent test, with what it takes to run studies there.

import { summariseStudy } from "@gnna/api/study/summarise-study.ts";
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { loadOutcome } from "@gnna/coordinator/study-outcome.ts";
import { StudyRegistry } from "@gnna/coordinator/study-registry.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { runStudy } from "@gnna/core/study/run-study.ts";
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { expect } from "vitest";
import { GnnaProcess } from "../support/gnna-process.ts";
import { inlineContext } from "../support/inline-executor.ts";
import { NatsServer } from "../support/nats-server.ts";
import { writeStudy } from "../support/studies.ts";
import { until } from "../support/until.ts";
import { newNamespace } from "./in-process.ts";

// Each server and process that runs listens for this one's exit.
process.setMaxListeners(0);

export async function newServer({ onTestFinished }, options?) {
  const server = await NatsServer.start(options);
  onTestFinished(() => server.remove());
  return server;
}

export async function newSite(
  context,
  { login = "", leaseSeconds = DEFAULT_LEASE_SECONDS, ...options } = {},
) {
  const server = await newServer(context, options);
  const url = server.url.replace("//", `//${login}`);
  const namespace = newNamespace({ url, onFinished: context.onTestFinished }, "gnna", leaseSeconds);
  const broker = await namespace.broker();
  const registry = new StudyRegistry(broker);
  return {
    ...namespace,
    server,
    broker,
    registry,
    nats: ["--nats", url],
    submit: async (study) => (await registry.submit(study, "0.0.0")).id,
    reaches: (id, state) =>
      until(`a ${state} study`, async () => {
        const record = await registry.read(id);
        if (record.state === "failed" && state !== "failed") throw new Error(record.error);
        return record.state === state && record;
      }),
    /** Compares the text of study-result.json, in which the order of keys shows, and the plans. */
    async expectLocalResults(id, study) {
      const here = await runHere(study);
      const there = await loadOutcome(broker, await registry.read(id), study);
      const textOf = (outcome) => JSON.stringify(summariseStudy(study, outcome, "0.0.0"));
      expect(textOf(there)).toBe(textOf(here));
      expect(hashValue(there)).toBe(hashValue(here));
    },
  };
}

/** One cell at a time, so that the services of concurrent tests get their turns on this thread. */
export const runHere = (study) => runStudy(inlineContext(), study, undefined, 1);

export const BASELINES = { models: ["dismantling"], methods: ["degree"] };
export const studyIn = (folder, changes?, nodes?) => loadStudy(writeStudy(folder, changes, nodes));
export const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

export function background({ onTestFinished }, args, options?) {
  const started = new GnnaProcess(args, options);
  onTestFinished(() => started.kill());
  return started;
}

/** A service as a real process, with one thread and a listener. */
export async function service(context, args, options?) {
  const started = background(context, [...args, "--http-port", 0], {
    ...options,
    env: { GNNA_THREADS: "1" },
  });
  const url = `http://127.0.0.1:${(await started.logs("ready")).http.port}`;
  return Object.assign(started, {
    url,
    readiness: async () => (await fetch(`${url}/readyz`)).status,
    metrics: async () => (await (await fetch(`${url}/metrics`)).text()).split("\n"),
  });
}

/** Lets `decide` see each task of an in-process worker first. It may throw, or hold the task up. */
export function intercept(worker, decide) {
  const run = worker.pool.runUntilFree.bind(worker.pool);
  worker.pool.runUntilFree = async (task, packed, signal) => {
    await decide(task, signal);
    return run(task, packed, signal);
  };
  return worker;
}

export function untilAborted(signal) {
  return new Promise((_, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason));
  });
}
