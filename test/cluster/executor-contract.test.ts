import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { runTask } from "@gnna/core/study/task-catalogue.ts";
import { ThreadExecutor } from "@gnna/worker/thread-executor.ts";
import { describe, expect, onTestFinished, test } from "vitest";
import { networkOf } from "../support/graphs.ts";
import { until } from "../support/until.ts";
import { firstNodes, NEVER, newNamespace, serverForFile, shareProblem } from "./in-process.ts";

const server = serverForFile();

/** Each has one thread. */
const EXECUTORS = {
  async threads() {
    const executor = new ThreadExecutor(1);
    onTestFinished(() => executor.close());
    return executor;
  },
  async nats() {
    const namespace = newNamespace(server.current);
    await namespace.worker();
    return namespace.executor();
  },
};

describe.each(Object.entries(EXECUTORS))("the %s executor", (_, open) => {
  test("runs any number of tasks, in the order given, on as many slots as it has threads", async () => {
    const executor = await open();
    await until("a slot", () => executor.slots === 1);
    const { problem, evaluate } = await shareProblem(executor);
    const sizes = [...Array(200).keys()];
    const finished = [];
    const outputs = await Promise.all(
      sizes.map((size) => executor.run(evaluate(firstNodes(size)), NEVER).finally(() => finished.push(size))),
    );
    expect(outputs).toEqual(sizes.map((size) => objectiveOf(problem, firstNodes(size))));
    expect(finished).toEqual(sizes);
  });

  test("carries a network, an input and an output of over 1 MiB each", async () => {
    const executor = await open();
    const [nodes, budget] = [280_000, 270_000];
    const { problem, evaluate } = await shareProblem(executor, networkOf(nodes, [[0, 1]]));
    const input = { weights: initialWeights(problem, 1), budget };
    const rank = { kind: "rank", problem: problem.spec, input };
    const { plan, objective } = await executor.run(rank, NEVER);
    expect(plan).toBeInstanceOf(Int32Array);
    expect(Buffer.from(plan.buffer).equals(Buffer.from(runTask(problem, rank).plan.buffer))).toBe(true);
    expect(objective).toBe(1 / nodes);
    expect(await executor.run(evaluate(plan), NEVER)).toBe(1 / nodes);
  });

  test("rejects a failing task with its own error, and goes on", async () => {
    const executor = await open();
    const { problem, evaluate } = await shareProblem(executor);
    await expect(executor.run(evaluate([5, 4]), NEVER)).rejects.toThrow("malformed at position 1");
    const unshared = { ...evaluate([]), problem: { ...problem.spec, dataset: "0".repeat(64) } };
    await expect(executor.run(unshared, NEVER)).rejects.toThrow("never shared");
    expect(await executor.run(evaluate([4, 5]), NEVER)).toBe(objectiveOf(problem, Int32Array.of(4, 5)));
  });

  test("rejects aborted tasks with the signal's reason, and unfinished ones on closing", async () => {
    const executor = await open();
    const { problem, evaluate } = await shareProblem(executor);
    const reason = new Error("stale");
    await expect(executor.run(evaluate([]), AbortSignal.abort(reason))).rejects.toBe(reason);
    const controller = new AbortController();
    const aborted = [1, 2, 3].map((node) =>
      executor.run(evaluate([node]), controller.signal).catch((e) => e),
    );
    const kept = executor.run(evaluate([7]), NEVER);
    controller.abort(reason);
    expect(await Promise.all(aborted)).toEqual([reason, reason, reason]);
    expect(await kept).toBe(objectiveOf(problem, Int32Array.of(7)));

    const unfinished = executor.run(evaluate([8]), NEVER).catch((error) => error);
    await executor.close();
    expect(await unfinished).toBeInstanceOf(Error);
    await expect(executor.run(evaluate([9]), NEVER)).rejects.toThrow("closed");
  });
});
