// Brokers that allow only so much: in an account, by permissions, in a message, or on a slow line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { InputError } from "@gnna/core/input-error.ts";
import { Broker } from "@gnna/protocol/broker.ts";
import { WINDOW_BYTES } from "@gnna/protocol/send-window.ts";
import { describe, expect, test } from "vitest";
import { gnna, ROOT, scratchFolders } from "../support/command.ts";
import { networkOf } from "../support/graphs.ts";
import { NatsServer } from "../support/nats-server.ts";
import { writeStudy } from "../support/studies.ts";
import { until } from "../support/until.ts";
import {
  firstNodes,
  messagesIn,
  NEVER,
  NO_MESSAGES,
  newNamespace,
  outcomesOf,
  shareProblem,
} from "./in-process.ts";
import { BASELINES, newServer, newSite, studyIn, upTo } from "./site.ts";
import { slowLine } from "./slow-line.ts";

const newFolder = scratchFolders();

describe.concurrent("an account's limits", () => {
  const account = (limits) =>
    `authorization { timeout: 60 }\naccounts { hosted { jetstream { ${limits} }, users: [{ user: a, password: b }] } }`;
  const REQUIRED = "max_bytes_required: true, max_ack_pending: 50";

  test.for([
    ["the account's", { config: account(`${REQUIRED}, max_file: 20MB, disk_max_stream_bytes: 4MB`) }, 50],
    [
      "the server's",
      {
        config: account("max_bytes_required: true"),
        storage: "max_file_store: 50MB, limits { max_ack_pending: 7 }",
      },
      7,
    ],
  ])("are fitted when they are %s", async ([, options, mostPending], context) => {
    const site = await newSite(context, { ...options, login: "a:b@" });
    const { link, names } = site.broker;
    const { config } = await link.manager.consumers.info(names.taskStream, names.taskConsumer);
    expect(config.max_ack_pending).toBe(mostPending);
    await Promise.all([site.coordinator(), site.worker()]);
    const id = await site.submit(await studyIn(newFolder(), BASELINES));
    expect((await site.reaches(id, "done")).progress.failed).toBe(0);
  });

  test("are fitted when they are those of a cluster's servers", async (context) => {
    const options = { config: account("max_bytes_required: true"), storage: "max_file_store: 50MB" };
    const servers = await NatsServer.startCluster(3, options);
    for (const server of servers) context.onTestFinished(() => server.remove());
    const broker = await Broker.open({
      url: servers[0].url,
      user: "a",
      password: "b",
      namespace: "gnna",
      replicas: 3,
    });
    context.onTestFinished(() => broker.close());
    expect(await broker.archive.get(await broker.archive.put(Uint8Array.of(1)))).toHaveLength(1);
  });

  test("are named when nothing fits", async (context) => {
    const { url } = await newServer(context, { config: account(`${REQUIRED}, max_file: 10KB`) });
    const opening = Broker.open({ url, user: "a", password: "b", namespace: "gnna" });
    await expect(opening).rejects.toThrow("no storage left to reserve");
  });
});

describe.concurrent("permissions", () => {
  const [, documented] = readFileSync(join(ROOT, "docs/nats.md"), "utf8").match(
    /```text\n(permissions.*?)```/s,
  );
  const config = `authorization { timeout: 60, users: [
    { user: documented, password: p, ${documented} }
    { user: deaf, password: p, permissions { subscribe { deny: ["gnna.reports.>", "gnna.presence"] } } }
    { user: mute, password: p, permissions { publish { deny: ["$JS.API.>"] } } }
  ] }`;

  test("those in the manual are enough for a study's whole life", async (context) => {
    const site = await newSite(context, { config: `${config}\nmax_payload: 8KB`, login: "documented:p@" });
    await Promise.all([site.coordinator(), site.worker()]);
    const study = await studyIn(newFolder(), BASELINES, 2000);
    const id = await site.submit(study);
    await site.reaches(id, "done");
    await site.expectLocalResults(id, study);
    await (await Broker.open({ url: site.nats[1], namespace: "gnna", leaseSeconds: 9, replicas: 1 })).close();
    await site.broker.queue.replaceConsumer();
    await site.registry.remove(id);
    expect(await messagesIn(site.broker)).toEqual(NO_MESSAGES);
  });

  test("a denial ends the process with the violation, and leaves the consumer alone", async (context) => {
    const site = await newSite(context, { config, login: "documented:p@" });
    const { link, names } = site.broker;
    const created = async () =>
      (await link.manager.consumers.info(names.taskStream, names.taskConsumer)).created;
    const before = await created();
    const deaf = ["--nats", site.server.url.replace("//", "//deaf:p@")];
    const commands = [["sweep", writeStudy(newFolder()), "--out", newFolder()], ["coordinator"], ["status"]];
    for (const ended of await Promise.all(commands.map((args) => gnna([...args, ...deaf])))) {
      expect(ended).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/may not subscribe to gnna\./),
      });
    }
    expect(await created()).toBe(before);
    const error = await Broker.open({
      url: site.server.url,
      user: "mute",
      password: "p",
      namespace: "gnna",
    }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain("may not publish to $JS.API.");
  });
});

test.concurrent("equal tasks and equal results that exceed a message do not share a blob", async (context) => {
  const site = await newSite(context, { config: "max_payload: 64KB" });
  const [executor, worker] = [await site.executor(), await site.worker(2)];
  const { problem, evaluate } = await shareProblem(executor, networkOf(30_000, [[0, 1]]));
  const rank = {
    kind: "rank",
    problem: problem.spec,
    input: { weights: initialWeights(problem, 1), budget: 29_000 },
  };
  const tenOf = (task) => Promise.all(upTo(10).map(() => executor.run(task, NEVER)));
  const [objectives, ranked] = await Promise.all([tenOf(evaluate(firstNodes(29_000))), tenOf(rank)]);
  expect(new Set(objectives)).toEqual(new Set([1 / 30_000]));
  expect(ranked.map(({ plan }) => plan.length)).toEqual(upTo(10).map(() => 29_000));
  expect(outcomesOf(worker)).not.toContain("refused");
  await until("only the network left", async () => (await site.broker.transit.parts()).length === 0);
});

test.concurrent("on a line of 10 Mbit/s, each task is sent once", async (context) => {
  const site = await newSite(context);
  const line = await slowLine(context, site.server, 1.25e6);
  const executor = await newNamespace(
    { url: line.url, onFinished: context.onTestFinished },
    "gnna",
  ).executor();
  const { evaluate } = await shareProblem(executor, networkOf(30_000, [[0, 1]]));
  await site.worker();
  const before = line.carried;
  await Promise.all(upTo(120).map((more) => executor.run(evaluate(firstNodes(25_000 + more)), NEVER)));
  expect(line.carried - before).toBeLessThan(1.05 * 120 * 100_000);
  expect(line.mostWaiting).toBeLessThan(2 * WINDOW_BYTES);
});
