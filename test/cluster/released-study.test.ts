// streams.json holds all that gnna 0.1.0 left on a broker: a study that no coordinator had taken, and one
// whose coordinator and worker were killed mid-way. Every later version must finish both.
import { connect, headers } from "nats";
import { expect, test } from "vitest";
import { gnnaJson, scratchFolders } from "../support/command.ts";
import { expectStudy, released } from "../support/released.ts";
import { until } from "../support/until.ts";
import { background, newServer } from "./site.ts";

const { queued, stopped, unprotected } = released("cluster/studies.json");
const newFolder = scratchFolders();

/** Starts a broker with the release's streams, and resolves to the flags that name it. */
async function releasedBroker(context, alter = (_subject, _bytes) => {}) {
  const server = await newServer(context);
  const connection = await connect({ servers: server.url });
  const manager = await connection.jetstreamManager();
  for (const { config, consumers, messages } of released("cluster/streams.json")) {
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

test.concurrent("the release's studies end with the files of its local sweep", async (context) => {
  const nats = await releasedBroker(context);
  expect((await gnnaJson(["status", ...nats])).studies).toMatchObject([
    { id: stopped.id, state: "running" },
    { id: queued.id, state: "queued" },
  ]);
  const services = startServices(context, nats);
  for (const { id, finished } of [queued, stopped])
    expectStudy(await fetchStudy(context, nats, services, id), finished);
});

test.concurrent("a value planted in one of the release's checkpoints shows in the results", async (context) => {
  const planted = 0.987654321;
  const nats = await releasedBroker(context, (subject, bytes) => {
    if (subject === unprotected.subject)
      bytes.set(float64(planted), bytes.indexOf(float64(unprotected.value)));
  });
  const results = stopped.finished.results.map((row) =>
    row.replace(`,${unprotected.value},`, `,${planted},`),
  );
  expect(results).not.toEqual(stopped.finished.results);
  expectStudy(await fetchStudy(context, nats, startServices(context, nats), stopped.id), {
    ...stopped.finished,
    results,
  });
});
