// The life of submitted studies: the commands are real processes, and the services run in this one.
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { requireFinished } from "@gnna/coordinator/study-outcome.ts";
import { StudyRegistry } from "@gnna/coordinator/study-registry.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { ThreadPool } from "@gnna/worker/thread-pool.ts";
import { expect, onTestFinished, test, vi } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { readRows, writeStudy } from "../support/studies.ts";
import { until } from "../support/until.ts";
import { isIdle, messagesIn, NO_MESSAGES, newNamespace, serverForFile } from "./in-process.ts";

const server = serverForFile();
const newFolder = scratchFolders();
const file = writeStudy(newFolder(), { title: "Two *budgets* > one", budgets: [10, 20] });

async function setUp(leaseSeconds?) {
  const namespace = newNamespace(server.current, undefined, leaseSeconds);
  const broker = await namespace.broker();
  const registry = new StudyRegistry(broker);
  const submit = async () => (await registry.submit(await loadStudy(file), "0.0.0")).id;
  const reaches = (id, state) =>
    until(`a ${state} study`, async () => (await registry.read(id)).state === state);
  const flags = ["--nats", server.current.url, "--namespace", namespace.name];
  return { ...namespace, broker, registry, submit, reaches, flags };
}

test("a study is submitted, watched, fetched and removed without a trace", async () => {
  const { broker, coordinator, worker, flags } = await setUp();
  const { id, cells } = await gnnaJson(["submit", file, ...flags]);
  expect(cells).toBe(4);
  const [listed, early] = await Promise.all([gnna(["status", ...flags]), gnna(["fetch", id, ...flags])]);
  expect(listed.stdout).toMatch(new RegExp(`${id} +queued +0 of 4 cells.*Two \\*budgets\\* > one`));
  expect(listed.stderr).toMatch(/Waiting for a coordinator.*Waiting for a worker/s);
  expect(early).toMatchObject({ status: 2, stderr: expect.stringContaining("still queued") });

  await Promise.all([coordinator(), worker(2)]);
  const status = await gnnaJson(["status", id, "--watch", ...flags]);
  expect(status).toMatchObject({ id, state: "done", cells: { done: 4, failed: 0, total: 4 } });
  const out = newFolder();
  await gnnaJson(["fetch", id, "--out", out, ...flags]);
  const rows = readRows(out, "results.csv");
  expect(status.best).toHaveLength(2);
  for (const { budget, objective } of status.best) {
    const objectives = rows
      .filter((row) => Number(row.budget) === budget)
      .map((row) => Number(row.objective));
    expect(objective).toBe(Math.min(...objectives));
  }
  await until(
    "a status with the worker",
    async () => (await gnnaJson(["status", ...flags])).workers[0]?.threads === 2,
  );

  expect(await gnnaJson(["remove", id, ...flags])).toEqual({ id, state: "removed" });
  expect(await messagesIn(broker)).toEqual(NO_MESSAGES);
  for (const unknown of [id, ">"]) {
    expect(await gnna(["status", unknown, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("There is no study"),
    });
  }
});

test("a running study can be cancelled, and only then removed", async () => {
  const { broker, registry, coordinator, submit, flags } = await setUp();
  const owner = await coordinator();
  const id = await submit();
  await until("waiting tasks", async () => (await broker.queue.state()).waiting > 0);
  await expect(registry.remove(id)).rejects.toThrow(`Stop it first with "gnna cancel ${id}"`);
  expect(await gnnaJson(["cancel", id, ...flags])).toEqual({ id, state: "cancelled" });
  await until("the owner to stop", () => isIdle(owner));
  expect((await broker.queue.state()).waiting).toBe(0);
  expect(await gnna(["status", id, "--watch", ...flags])).toMatchObject({ status: 1 });
  await registry.remove(id);
  expect(await messagesIn(broker)).toEqual(NO_MESSAGES);
});

test("studies are spread over the replicas, and removing one leaves the others whole", async () => {
  const { registry, coordinator, worker, submit, reaches } = await setUp();
  const replicas = [await coordinator(), await coordinator()];
  await until("the roll call", () =>
    replicas.every(({ roster }) => roster.peers("coordinator").length === 2),
  );
  const ids = [await submit(), await submit(), await submit(), await submit()];
  await until("four owners", () => replicas[0].owned.size + replicas[1].owned.size === 4);
  expect(replicas.every(({ owned }) => owned.size > 0)).toBe(true);

  // They all have the same network, which goes with this one.
  await registry.cancel(ids[0]);
  await registry.remove(ids[0]);
  await worker();
  for (const id of ids.slice(1)) {
    await reaches(id, "done");
    expect((await registry.read(id)).progress).toMatchObject({ done: 4, failed: 0 });
  }
});

test("a task that always fails ends its cell with the reason, and the other cells go on", async () => {
  const { coordinator, worker, submit, reaches, flags } = await setUp();
  const { runUntilFree } = ThreadPool.prototype;
  const spy = vi.spyOn(ThreadPool.prototype, "runUntilFree").mockImplementation(function (task, ...rest) {
    if (task.input.trial !== undefined && task.input.budget === 20)
      throw new RangeError("Out of memory in a kernel.");
    return runUntilFree.call(this, task, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  await Promise.all([coordinator(), worker()]);
  const id = await submit();
  await reaches(id, "done");
  const out = newFolder();
  const fetched = await gnna(["fetch", id, "--out", out, ...flags]);
  expect(fetched).toMatchObject({ status: 1, stderr: expect.stringContaining("Out of memory in a kernel.") });
  const rows = readRows(out, "results.csv");
  const failed = rows.filter(({ objective }) => objective === "");
  expect(rows).toHaveLength(4);
  expect(failed).toMatchObject([{ method: "gnna", budget: "20", error: "Out of memory in a kernel." }]);
});

test("a study fails with the reason if its data is gone, or if its owners keep dying", async () => {
  const { broker, registry, coordinator, submit, reaches } = await setUp(LEAST_LEASE_SECONDS);
  const [emptied, deadly] = [await submit(), await submit()];
  await broker.archive.within(emptied).clear();
  await registry.lease(deadly).change(() => ({
    state: "running",
    owner: "0123456789ab",
    epoch: 5,
    silentOwners: 4,
  }));
  await coordinator();
  for (const [id, reason] of [
    [emptied, "is missing from NATS"],
    [deadly, "5 coordinators in a row died on it"],
  ]) {
    await reaches(id, "failed");
    const record = await registry.read(id);
    expect(() => requireFinished(record)).toThrow(reason);
  }
});
