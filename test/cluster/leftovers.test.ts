// What interrupted and mistaken commands leave on the broker.
import { announce } from "@gnna/protocol/presence.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { connect } from "nats";
import { describe, expect, test, vi } from "vitest";
import { gnna, scratchFolders } from "../support/command.ts";
import { writeStudy } from "../support/studies.ts";
import { until } from "../support/until.ts";
import { messagesIn, NO_MESSAGES } from "./in-process.ts";
import { BASELINES, background, newServer, newSite, studyIn } from "./site.ts";
import { slowLine } from "./slow-line.ts";

const newFolder = scratchFolders();

describe.concurrent("nothing is left behind", () => {
  test.for(["SIGINT", "SIGKILL"])("by a submit that gets %s during its upload", async (signal, context) => {
    const site = await newSite(context, { config: "max_payload: 16KB", leaseSeconds: LEAST_LEASE_SECONDS });
    const coordinator = await site.coordinator();
    const deleted = [];
    coordinator.on("uploadDeleted", (upload) => deleted.push(upload));
    const line = await slowLine(context, site.server, 20_000);
    const submit = background(context, [
      "submit",
      writeStudy(newFolder(), BASELINES, 20_000),
      "--nats",
      line.url,
    ]);
    await until("a chunk", async () => (await messagesIn(site.broker)).archive > 0);
    submit.signal(signal);
    expect(await submit.exited).toBe(signal === "SIGINT" ? 1 : signal);
    if (signal === "SIGKILL") await until("the sweep", () => deleted.length > 0);
    expect(await messagesIn(site.broker)).toEqual(NO_MESSAGES);
  });

  test("but a slow upload is left to finish", async (context) => {
    const site = await newSite(context);
    const { sweeper, roster } = await site.coordinator();
    const id = "0123456789ab";
    const submitter = announce(site.broker, () => ({ role: "session", id, capacity: 0, load: 0 }));
    context.onTestFinished(() => submitter.leave());
    await until("the submitter", () => roster.find(id));
    await site.broker.archive.within(id).put(Uint8Array.of(1));
    expect([await sweeper.sweep(), await sweeper.sweep(), await site.broker.archive.parts()]).toEqual([
      [],
      [],
      [id],
    ]);
  });

  test("by a shard that saves a checkpoint while its study is being removed", async (context) => {
    const site = await newSite(context);
    const { checkpoints, studies } = site.broker;
    const id = await site.submit(await studyIn(newFolder(), BASELINES));
    await site.registry.cancel(id);
    const purge = studies.purge.bind(studies);
    vi.spyOn(studies, "purge").mockImplementation(async (key, before) => {
      if (key === id && (await studies.get(id)))
        await checkpoints.update(`${id}.late`, () => Uint8Array.of(1));
      await purge(key, before);
    });
    await site.registry.remove(id);
    expect(await messagesIn(site.broker)).toEqual(NO_MESSAGES);
  });

  test("by a command on a mistyped namespace", async (context) => {
    const { url } = await newServer(context);
    const run = (...args) => gnna([...args, "--nats", url, "--namespace", "gnan"]);
    const ended = await Promise.all([run("status"), run("fetch", "0123456789ab")]);
    expect(ended.map(({ status }) => status)).toEqual([0, 2]);
    for (const { stderr } of ended) expect(stderr).toContain("Nothing has run in the namespace gnan");
    const connection = await connect({ servers: url });
    context.onTestFinished(() => connection.close());
    expect(await (await connection.jetstreamManager()).streams.list().next()).toEqual([]);
  });
});
