// streams.json holds all that a release left on a broker: a study that no coordinator had taken, one whose
// coordinator and worker were killed mid-way, and for the second release a finished one. Every later version
// must finish and fetch them.
import { connect, headers } from "nats";
import { describe, expect, test } from "vitest";
import { gnnaJson, scratchFolders } from "../support/command.ts";
import { expectStudy, RELEASES } from "../support/released.ts";
import { readRows } from "../support/studies.ts";
import { until } from "../support/until.ts";
import { background, newServer } from "./site.ts";

const newFolder = scratchFolders();

/** Starts a broker with the release's streams, and resolves to the flags that name it. */
async function releasedBroker(context, release, alter = (_subject, _bytes) => {}) {
  const server = await newServer(context);
  const connection = await connect({ servers: server.url });
  const manager = await connection.jetstreamManager();
  for (const { config, consumers, messages } of release.read("cluster/streams.json")) {
    await manager.streams.add(config);
    for (const consumer of consumers) await manager.consumers.add(config.name, consumer);
    for (const message of messages) {
      const bytes = Buffer.from(message.base64, "base64");
      alter(message.subject, bytes);
      const options = { headers: headers() };
      for (const [name, value] of Object.entries(message.headers ?? {})) options.headers.set(name, value);
      await connection.jetstream().publish(message.subject, bytes, options);
    }
  }
  await connection.close();
  return ["--nats", server.url];
}

/** The short lease frees the dead coordinator's study soon. */
function startServices(context, nats) {
  return [["coordinator"], ["worker", "--threads", 1]].map((args) =>
    background(context, [...args, "--lease", 2, ...nats]),
  );
}

/** Waits for the study's end, and resolves to its folder. */
async function fetchStudy(context, nats, services, id) {
  const watch = background(context, ["status", id, "--watch", ...nats]);
  await until(`the end of the study ${id}`, () => {
    for (const service of services) expect(service.running, service.stderr).toBe(true);
    return !watch.running;
  });
  await watch.succeeds();
  const out = newFolder();
  await gnnaJson(["fetch", id, "--out", out, ...nats]);
  return out;
}

function float64(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return bytes;
}

describe.concurrent.each(RELEASES)("the release $commit", (release) => {
  const { done, queued, stopped, unprotected, cell } = release.read("cluster/studies.json");

  test("its studies end with the files of its local sweep", async (context) => {
    const nats = await releasedBroker(context, release);
    expect((await gnnaJson(["status", ...nats])).studies).toMatchObject([
      ...(done ? [{ id: done.id, state: "done" }] : []),
      { id: stopped.id, state: "running" },
      { id: queued.id, state: "queued" },
    ]);
    const services = startServices(context, nats);
    for (const { id, finished } of [done, queued, stopped].filter(Boolean))
      expectStudy(await fetchStudy(context, nats, services, id), finished);
  });

  test("a value planted in one of its checkpoints shows in the results", async (context) => {
    const planted = 0.987654321;
    const [checkpoint, column] = cell ? [cell, "objective"] : [unprotected, "no_plan_objective"];
    const nats = await releasedBroker(context, release, (subject, bytes) => {
      if (subject === checkpoint.subject)
        bytes.set(float64(planted), bytes.indexOf(float64(checkpoint.value)));
    });
    const folder = await fetchStudy(context, nats, startServices(context, nats), stopped.id);
    expect(readRows(folder, "results.csv").map((row) => Number(row[column]))).toContain(planted);
  });
});
