import { decode, encode } from "@gnna/protocol/codec.ts";
import { answerSchema, queuedTaskSchema } from "@gnna/protocol/messages.ts";
import { announce } from "@gnna/protocol/presence.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { describe, expect, onTestFinished, test } from "vitest";
import { until } from "../support/until.ts";
import {
  endlessTask,
  messagesIn,
  NEVER,
  newNamespace,
  outcomesOf,
  serverForFile,
  shareProblem,
} from "./in-process.ts";

const server = serverForFile();
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

describe("the queue", () => {
  test("shows the whole demand with no worker, and the slots follow the workers that come and go", async () => {
    const namespace = newNamespace(server.current);
    const [broker, executor] = [await namespace.broker(), await namespace.executor()];
    const { evaluate } = await shareProblem(executor);
    const outputs = Promise.all(times(250, (node) => executor.run(evaluate([node]), NEVER)));
    await until("250 waiting tasks", async () => (await broker.queue.state()).waiting === 250);
    expect(executor.slots).toBe(0);

    const [one, two] = [await namespace.worker(1), await namespace.worker(2)];
    await until("three slots", () => executor.slots === 3);
    await outputs;
    await two.stop(Promise.resolve());
    await until("one slot", () => executor.slots === 1);
    await until("an empty queue", async () => (await messagesIn(broker)).tasks === 0);
    expect([...outcomesOf(one), ...outcomesOf(two)].filter((end) => end === "done")).toHaveLength(250);
  });

  test("loses a run's tasks when the run ends, so that no worker is started for them", async () => {
    const namespace = newNamespace(server.current);
    const [broker, leaving, staying] = [
      await namespace.broker(),
      await namespace.executor(),
      await namespace.executor(),
    ];
    const [{ evaluate }] = [await shareProblem(leaving), await shareProblem(staying)];
    const kept = [staying.run(evaluate([1]), NEVER)];
    for (const node of [2, 3, 4]) leaving.run(evaluate([node]), NEVER).catch(() => {});
    await until("four waiting tasks", async () => (await broker.queue.state()).waiting === 4);
    await leaving.close();
    await until("one waiting task", async () => (await broker.queue.state()).waiting === 1);
    await namespace.worker();
    await Promise.all(kept);
  });

  test.each([
    ["has tasks in it", 70],
    ["has none", 0],
  ])("still delivers the other runs' tasks when one that %s is cleared away", async (_, count) => {
    const broker = await newNamespace(server.current).broker();
    const add = (run) => broker.link.publish(`${broker.names.tasks}.${run}.session`, Buffer.from(run));
    for (const run of ["before", ...times(count, () => "ended"), "after"]) await add(run);
    // A study's owner and `remove` may both be at it.
    await Promise.all([broker.queue.purge("ended"), broker.queue.purge("ended")]);
    expect((await broker.queue.state()).waiting).toBe(2);

    const puller = broker.queue.puller();
    for (const run of ["before", "after"]) {
      const delivery = await puller.next();
      expect(Buffer.from(delivery.data).toString()).toBe(run);
      delivery.ack();
    }
    await until("an empty queue", async () => (await messagesIn(broker)).tasks === 0);
  });

  test("gives a worker no more tasks than it has threads", async () => {
    const namespace = newNamespace(server.current);
    const [broker, executor, worker] = [
      await namespace.broker(),
      await namespace.executor(),
      await namespace.worker(),
    ];
    const { problem } = await shareProblem(executor);
    for (const _ of [1, 2, 3]) executor.run(endlessTask(problem), NEVER).catch(() => {});
    await until("a cached network", () => worker.networks.bytes > 0);
    expect(await broker.queue.state()).toMatchObject({ taken: 1, waiting: 2 });
  });
});

describe("stale tasks", () => {
  test("are dropped unread", async () => {
    const namespace = newNamespace(server.current);
    const executor = await namespace.executor();
    const { problem, evaluate } = await shareProblem(executor);
    const stale = new AbortController();
    for (const _ of times(8, Number)) executor.run(endlessTask(problem), stale.signal).catch(() => {});
    stale.abort();
    const worker = await namespace.worker();
    await executor.run(evaluate([1]), NEVER);
    await until("nine ends", () => worker.ends.length === 9);
    expect(outcomesOf(worker)).toEqual([...times(8, () => "dropped"), "done"]);
    expect(worker.ends.slice(0, 8).filter(({ kind }) => kind === undefined).length).toBeGreaterThan(4);
  });

  test("are stopped if they are running, and until then outlast their lease on one worker", async () => {
    const namespace = newNamespace(server.current, undefined, LEAST_LEASE_SECONDS);
    const [broker, executor, worker] = [
      await namespace.broker(),
      await namespace.executor(),
      await namespace.worker(2),
    ];
    const { problem } = await shareProblem(executor);
    const stale = new AbortController();
    executor.run(endlessTask(problem), stale.signal).catch(() => {});
    let signsOfLife = 0;
    broker.link.connection.subscribe(`${broker.names.reports}.*`, { callback: () => signsOfLife++ });
    await until("four reports", () => signsOfLife >= 4);
    expect(worker.busy).toBe(1);
    stale.abort();
    await until("a free thread", () => worker.busy === 0);
    expect(worker.ends.at(-1)).toMatchObject({ outcome: "dropped", kind: "scan" });
  });
});

describe("a thread that has the network", () => {
  test("gets the tasks that follow each other, though another is idle", async () => {
    const namespace = newNamespace(server.current);
    const [broker, executor] = [await namespace.broker(), await namespace.executor()];
    await Promise.all([namespace.worker(), namespace.worker()]);
    await until("both workers", () => executor.slots === 2);
    const { evaluate } = await shareProblem(executor);
    for (const node of times(40, Number)) await executor.run(evaluate([node]), NEVER);
    // The queue would give each its turn. A claim that is answered late also sends a thread back to it.
    const { link, names } = broker;
    expect((await link.manager.streams.info(names.taskStream)).state.last_seq).toBeLessThan(10);
    await until("the thread back at the queue", async () => (await broker.queue.state()).taken === 0);
  });

  test("may have stopped waiting, and its task then goes to the queue long before the lease ends", async () => {
    const namespace = newNamespace(server.current, undefined, 3600);
    const [broker, executor] = [await namespace.broker(), await namespace.executor()];
    const worker = "0123456789ab";
    const announcer = announce(broker, () => ({ role: "worker", id: worker, capacity: 2, load: 0 }));
    onTestFinished(() => announcer.leave());
    await until("the worker", () => executor.slots === 2);
    const { evaluate } = await shareProblem(executor);
    executor
      .run(evaluate([1]), NEVER)
      .then(() => executor.run(evaluate([2]), NEVER))
      .catch(() => {});

    const puller = broker.queue.puller();
    const pull = async () => decode((await puller.next()).data, queuedTaskSchema);
    const { version, session, task, attempt } = await pull();
    const ask = (news) =>
      broker.bus.ask(
        `${broker.names.reports}.${session}`,
        { version, task, attempt, worker, news },
        answerSchema,
        60_000,
      );
    expect(await ask({ type: "claim" })).toBe("stay");
    const handed = await ask({ type: "done", payload: encode(0.5) });
    expect(handed).toMatchObject({ task: task + 1, attempt: 0 });
    expect(await pull()).toMatchObject({ task: task + 1, attempt: 1 });
  });
});

describe("two runs", () => {
  test("take turns, though the first had filled the queue", async () => {
    const namespace = newNamespace(server.current);
    const [first, second] = [await namespace.executor(), await namespace.executor()];
    const [{ evaluate }] = [await shareProblem(first), await shareProblem(second)];
    let firstDone = 0;
    const early = times(400, (at) => first.run(evaluate([at % 300]), NEVER).then(() => firstDone++));
    const late = times(40, (at) => second.run(evaluate([at]), NEVER));
    await namespace.worker();
    await Promise.all(late);
    // First come, first served would have finished all 400.
    expect(firstDone).toBeLessThan(200);
    await Promise.all(early);
  });

  test("split the threads, though one's tasks never end", async () => {
    const namespace = newNamespace(server.current);
    const [slow, quick] = [await namespace.executor(), await namespace.executor()];
    const [{ problem, evaluate }] = [await shareProblem(slow), await shareProblem(quick)];
    for (const _ of times(6, Number)) slow.run(endlessTask(problem), NEVER).catch(() => {});
    const outputs = times(50, (at) => quick.run(evaluate([at]), NEVER));
    await namespace.worker(2);
    expect(await Promise.all(outputs)).toHaveLength(50);
    await until("both threads for the run that is left", () => slow.slots === 2);
  });
});
