// Brokers that hold up work: short of servers, or full. These tests mostly wait, so they run side by side.
import { describe, expect, test } from "vitest";
import { gnnaJson, scratchFolders } from "../support/command.ts";
import { ProcessCluster } from "../support/process-cluster.ts";
import { until } from "../support/until.ts";
import { isIdle, messagesIn, NEVER, NO_MESSAGES, shareProblem } from "./in-process.ts";
import { BASELINES, background, newSite, service, studyIn, upTo } from "./site.ts";

const newFolder = scratchFolders();

test.concurrent("with two of three servers down, every process says so and is not ready", async (context) => {
  const cluster = await ProcessCluster.start(3);
  context.onTestFinished(() => cluster.stop());
  const { link, names } = cluster.broker;
  // A leader that is cut off would go on answering for a while.
  const { cluster: queue } = await link.persist(() => link.manager.streams.info(names.taskStream));
  const survivor = cluster.servers.find((_, at) => `n${at}` !== queue.leader);
  const nats = ["--nats", survivor.url];
  // No coordinator runs a study of this version, so there is something to watch for ever.
  const { id } = await cluster.registry.submit(await studyIn(newFolder()), "0.0.0");
  await cluster.registry.lease(id).change(() => ({ version: "next" }));
  const status = background(context, ["status", "--watch", ...nats]);
  const services = await Promise.all(
    ["worker", "coordinator"].map((name) => service(context, [name, ...nats])),
  );
  await until("the watch", () => status.stderr.includes("Waiting for"));
  const down = cluster.servers.filter((server) => server !== survivor);
  await Promise.all(down.map((server) => server.kill()));

  for (const each of services) {
    expect(await each.logs("paused")).toMatchObject({ level: "warn", obstacle: "unavailable" });
    await until("the metric", async () => (await each.metrics()).includes("gnna_nats_unavailable 1"));
    await until("a failing probe", async () => (await each.readiness()) === 503);
    expect(await each.metrics()).toContain("gnna_nats_connected 1");
  }
  await until("the notice", () => status.stderr.includes("JetStream does not answer"));

  await Promise.all(down.map((server) => server.start()));
  for (const each of services) {
    await each.logs("resumed");
    await until("a passing probe", async () => (await each.readiness()) === 200);
  }
});

test.concurrent("a stream waits for enough servers, as while a cluster starts, and then says that they are too few", async (context) => {
  const cluster = await ProcessCluster.start(3);
  context.onTestFinished(() => cluster.stop());
  const { link } = cluster.broker;
  const add = (copies) => link.manager.streams.add({ name: "copies", num_replicas: copies });
  await expect(link.persist(() => add(5), 0)).rejects.toThrow("Too few NATS servers are up");
  let tries = 0;
  expect((await link.persist(() => add(++tries < 3 ? 5 : 3))).config.num_replicas).toBe(3);
});

describe.concurrent("a full broker", () => {
  const SMALL_DISK = { storage: "max_file_store: 400KB" };

  test("pauses a study and says why, and work goes on when another study is removed", async (context) => {
    const site = await newSite(context, SMALL_DISK);
    const coordinator = await site.coordinator();
    await site.worker();
    const finished = await site.submit(await studyIn(newFolder(), { ...BASELINES, budgets: [1] }, 2800));
    await site.reaches(finished, "done");
    const study = await studyIn(newFolder(), { ...BASELINES, budgets: upTo(20), seeds: upTo(30) });
    const id = await site.submit(study);
    await until("a full broker", () => coordinator.broker.link.obstacles.has("full"));
    const paused = await until("the pause in the status", async () => {
      const status = await gnnaJson(["status", id, ...site.nats]);
      return status.paused && status;
    });
    expect(paused).toMatchObject({ paused: expect.stringContaining("NATS is full"), cells: { failed: 0 } });

    await gnnaJson(["remove", finished, ...site.nats]);
    expect((await site.reaches(id, "done")).progress).toMatchObject({ done: 600, failed: 0 });
    await site.expectLocalResults(id, study);
  });

  test("refuses a new study, but lets one be cancelled and removed", async (context) => {
    const site = await newSite(context, SMALL_DISK);
    const study = await studyIn(newFolder());
    const [coordinator, id] = [await site.coordinator(), await site.submit(study)];
    await until("queued tasks", async () => (await site.broker.queue.state()).waiting > 0);
    const { manager, jetStream } = site.broker.link;
    await manager.streams.add({ name: "other", subjects: ["other"] });
    for (const size of [50_000, 1000, 1]) {
      while (await jetStream.publish("other", new Uint8Array(size)).catch(() => false));
    }

    await expect(site.submit(study)).rejects.toThrow(/NATS is full.*gnna remove/);
    expect(await gnnaJson(["cancel", id, ...site.nats])).toEqual({ id, state: "cancelled" });
    await until("the coordinator to stop", () => isIdle(coordinator));
    await site.registry.remove(id);
    expect(await messagesIn(site.broker)).toEqual(NO_MESSAGES);
  });

  test("of three servers stays able to delete under --storage, and a lower limit drops nothing", async (context) => {
    const cluster = await ProcessCluster.start(3, undefined, 4 << 20);
    context.onTestFinished(() => cluster.stop());
    const blobs = cluster.broker.archive.within("ballast");
    const hash = await blobs.put(new Uint8Array(1_000_000));
    await expect(blobs.put(new Uint8Array(900_000))).rejects.toThrow("NATS is full");
    await service(context, ["coordinator", "--storage", "1MB", "--nats", cluster.url]);
    expect(await blobs.get(hash)).toHaveLength(1_000_000);
    await blobs.clear();
    expect(await blobs.get(await blobs.put(new Uint8Array(900_000)))).toHaveLength(900_000);
  });

  test("holds back a run's tasks instead of failing them", async (context) => {
    const site = await newSite(context);
    const executor = await site.executor();
    const { evaluate } = await shareProblem(executor);
    await site.broker.link.manager.streams.update(site.broker.names.taskStream, { max_msgs: 1 });
    const outputs = Promise.all(upTo(4).map((node) => executor.run(evaluate([node]), NEVER)));
    await until("a full queue", () => executor.session.broker.link.obstacles.has("full"));
    await site.worker();
    expect(await outputs).toHaveLength(4);
  });
});
