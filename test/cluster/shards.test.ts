// One study on several coordinators, and what becomes of finished work.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeStudyFolder } from "@gnna/cli/files/study-folder.ts";
import { openStudy } from "@gnna/core/study/prepared-study.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { expect, test } from "vitest";
import { gnna, gnnaJson, ROOT, scratchFolders } from "../support/command.ts";
import { readRows } from "../support/studies.ts";
import { resultsIn } from "../support/study-files.ts";
import { until } from "../support/until.ts";
import { intercept, newSite, runHere, studyIn, untilAborted, upTo } from "./site.ts";

const newFolder = scratchFolders();
const WALKS = { models: ["dismantling"], methods: ["gnna", "degree"] };
const SHORT_LEASE = { leaseSeconds: LEAST_LEASE_SECONDS };
const budgetOf = ({ input }) => input.budget ?? input.plan?.length;

test.concurrent("shards spread over the coordinators, and move when one joins or dies", async (context) => {
  const site = await newSite(context, SHORT_LEASE);
  const study = await studyIn(newFolder(), {
    models: [
      {
        model: "outbreak",
        beta: 0.3,
        mu: 0.5,
        iterations: 16,
        simulate: { runs: 64 },
        surface: { points: 3 },
      },
      { model: "dismantling", methods: ["gnna", "betweenness"] },
    ],
    budgets: [5, 10, 15],
    seeds: [1, 2],
  });
  const first = await site.coordinator();
  const id = await site.submit(study);
  await until("twelve shards on one", () => first.shards.size === 12);
  const others = [await site.coordinator(), await site.coordinator()];
  await until("four on each", () => [first, ...others].every(({ shards }) => shards.size === 4));

  await first.broker.link.connection.close();
  await until("all on the other two", () => others[0].shards.size + others[1].shards.size === 12);
  const worker = await site.worker();
  expect((await site.reaches(id, "done")).progress).toMatchObject({ done: 24, failed: 0, fraction: 1 });
  await site.expectLocalResults(id, study);
  // All six shards of the second experiment rank by it. At worst, both coordinators take the turn at once.
  const rankings = worker.ends.filter(
    ({ kind, outcome }) => kind === "betweennessSources" && outcome === "done",
  );
  expect([1, 2]).toContain(rankings.length);
});

test.concurrent("finished cells are fetched during a run and after cancel, and retry runs only the rest", async (context) => {
  const site = await newSite(context);
  const study = await studyIn(newFolder(), { ...WALKS, budgets: [5, 10, 15] });
  let isMended = false;
  const afterRetry = [];
  await site.coordinator();
  intercept(await site.worker(2), (task, signal) => {
    if (isMended) return afterRetry.push(task);
    if (task.kind === "rank" && task.input.budget === 10) throw new Error("Out of memory.");
    if (task.kind === "rank" && task.input.budget === 15) return untilAborted(signal);
  });
  const id = await site.submit(study);
  await until("all but one cell", async () => (await site.registry.read(id)).progress.done === 5);

  const out = newFolder();
  const fetch = (...flags) => gnna(["fetch", id, "--out", out, ...flags, ...site.nats]);
  const plansIn = () => readRows(out, "results.csv").map(({ objective }) => objective !== "");
  const during = await fetch("--partial", "--json");
  expect(JSON.parse(during.stdout)).toMatchObject({
    cells: 6,
    unfinished: 1,
    failures: [expect.stringContaining("Out of memory")],
  });
  expect(plansIn()).toEqual([true, true, false, true, false, true]);
  await expect(site.registry.retry(id)).rejects.toThrow("still running");

  const before = resultsIn(out);
  await site.registry.cancel(id);
  expect(await fetch()).toMatchObject({ status: 2, stderr: expect.stringContaining("--partial") });
  await fetch("--partial");
  expect(resultsIn(out)).toEqual(before);

  isMended = true;
  expect(await gnnaJson(["retry", id, ...site.nats])).toEqual({ id, state: "queued", cells: 2 });
  await site.reaches(id, "done");
  expect(new Set(afterRetry.map(budgetOf))).toEqual(new Set([10, 15]));
  expect(afterRetry.map(({ kind }) => kind)).not.toContain("evaluate");
  expect((await fetch()).status).toBe(0);
  const local = newFolder();
  await writeStudyFolder(local, study, await runHere(study), "0.0.0");
  expect(resultsIn(out)).toEqual(resultsIn(local));
  await expect(site.registry.retry(id)).rejects.toThrow("nothing to retry");

  // A retry that is cut short has forgotten a shard, but has not queued the study.
  const shards = site.registry.shards(id);
  await shards.forget((await shards.allFinished())[0]);
  await site.registry.retry(id);
  await site.reaches(id, "done");
  expect(await shards.allFinished()).toHaveLength(3);
});

test.concurrent("a shard opens only as many cells as have 1,024 trials together", async (context) => {
  const site = await newSite(context);
  const coordinator = await site.coordinator();
  const walks = { models: ["dismantling"], methods: ["gnna"], trials: 512, budgets: upTo(72) };
  const id = await site.submit(await studyIn(newFolder(), walks));
  // Each of the 24 shards has three cells, and each open cell waits for its first task.
  await until("two cells of each shard", async () => (await site.broker.queue.state()).waiting >= 48);
  const { revision } = await site.registry.find(id);
  await until("the next heartbeat", async () => (await site.registry.find(id)).revision > revision);
  expect(coordinator.hosted.get(id).executor.unfinished).toBe(48);
});

test.concurrent("a partial result does not replace a fuller one", async (context) => {
  const site = await newSite(context);
  const [study, out] = [await studyIn(newFolder(), WALKS), newFolder()];
  const { experiments } = await writeStudyFolder(out, study, await runHere(study));
  const fetched = await gnna(["fetch", await site.submit(study), "--partial", "--out", out, ...site.nats]);
  expect(fetched).toMatchObject({ status: 2, stderr: expect.stringContaining("has not finished yet (4)") });
  expect(existsSync(join(out, experiments[0].outcome.cells[0].plan))).toBe(true);
});

test.concurrent("a grown study computes only what is new, also after the first is removed", async (context) => {
  const site = await newSite(context);
  const tasks = [];
  await site.coordinator();
  intercept(await site.worker(), (task) => tasks.push(task));
  let earlier: string | undefined;
  for (const budgets of [[5], [5, 10], [5, 10, 15]]) {
    tasks.length = 0;
    const study = await studyIn(newFolder(), { ...WALKS, budgets });
    const id = await site.submit(study);
    const { progress } = await site.reaches(id, "done");
    await site.expectLocalResults(id, study);
    if (earlier) {
      expect(new Set(tasks.map(budgetOf))).toEqual(new Set([budgets.at(-1)]));
      expect(progress.reused).toBe(progress.total - 2);
      await site.registry.remove(earlier);
    }
    earlier = id;
  }
});

// The sample is frozen. It has a finished shard, one with a failed cell, and one whose owner was killed.
test.concurrent("stored shards open, and their study is finished and retried", async (context) => {
  const site = await newSite(context, SHORT_LEASE);
  const sample = readFileSync(join(ROOT, "test/fixtures/stored/v1/shards/messages.json"), "utf8");
  for (const { subject, base64 } of JSON.parse(sample)) {
    await site.broker.link.publish(subject, Buffer.from(base64, "base64"));
  }
  const [record] = await site.registry.readAll();
  const tasks = [];
  await site.coordinator();
  intercept(await site.worker(), (task) => tasks.push(task));
  expect((await site.reaches(record.id, "done")).progress).toMatchObject({
    done: 6,
    failures: [{ reason: "Out of memory." }],
  });
  expect(new Set(tasks.map(budgetOf))).toEqual(new Set([15]));
  await site.registry.retry(record.id);
  await site.reaches(record.id, "done");
  await site.expectLocalResults(record.id, openStudy(await site.registry.loadStudy(record)));
});
