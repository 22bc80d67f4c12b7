// Tasks that fail, through the fault of a worker or of the study, and how that shows.
import { expect, test } from "vitest";
import { BROKEN_REASON, brokenCli } from "../support/broken-cli.ts";
import { gnna, scratchFolders } from "../support/command.ts";
import { writeStudy } from "../support/studies.ts";
import { until } from "../support/until.ts";
import { BASELINES, background, intercept, newSite, service, studyIn, upTo } from "./site.ts";

const newFolder = scratchFolders();

test.concurrent("a worker that fails everything costs no cell, and stands down", async (context) => {
  const site = await newSite(context);
  const broken = await service(context, ["worker", ...site.nats], { cli: brokenCli(newFolder()) });
  expect(await broken.metrics()).toEqual(
    expect.arrayContaining([
      'gnna_worker_tasks_total{outcome="failed"} 0',
      'gnna_worker_task_seconds_count{kind="scan"} 0',
    ]),
  );
  const coordinator = await site.coordinator();
  // The sound worker is busy until the other has had every task that there is.
  intercept(await site.worker(), () =>
    until("four failures", () => broken.logged("task failed").length >= 4),
  );
  await until("both workers", () => coordinator.roster.threads === 2);
  const study = await studyIn(newFolder(), { ...BASELINES, methods: ["gnna"], seeds: upTo(4) });
  const id = await site.submit(study);
  expect(await broken.logs("standing down")).toMatchObject({ reason: BROKEN_REASON });
  expect(await broken.readiness()).toBe(503);
  expect(await broken.metrics()).toContain("gnna_worker_standing_down 1");
  await until("the roster to leave it out", () => coordinator.roster.threads === 1);
  await site.reaches(id, "done");
  await site.expectLocalResults(id, study);
});

test.concurrent("failed cells show while a study runs, all failed is a failed study, and a lost worker is logged", async (context) => {
  const site = await newSite(context);
  const coordinator = await service(context, ["coordinator", ...site.nats]);
  expect(await coordinator.metrics()).toEqual(
    expect.arrayContaining([
      'gnna_coordinator_studies_total{outcome="failed"} 0',
      "gnna_coordinator_failed_cells_total 0",
    ]),
  );
  let holds = true;
  const worker = intercept(await site.worker(2), async ({ input }) => {
    if (input.budget === 10) await until("the test to look", () => !holds);
    throw new Error("Out of \u001b[31mmemory.");
  });
  const id = await site.submit(await studyIn(newFolder(), { methods: ["gnna"], budgets: [5, 10] }));
  await until("a failed cell", async () => (await site.registry.read(id)).progress.failed === 1);
  expect((await gnna(["status", id, ...site.nats])).stdout).toMatch(
    /State: running.*1 failed.*gnna, budget 5, seed 1: Out of {2}\[31mmemory/s,
  );
  holds = false;
  expect((await site.reaches(id, "failed")).error).toMatch(/All its cells failed.*Out of/);
  await until("both cells in the metric", async () =>
    (await coordinator.metrics()).includes("gnna_coordinator_failed_cells_total 2"),
  );
  expect(await coordinator.logs("cell failed")).toMatchObject({
    study: id,
    reason: expect.stringContaining("Out of"),
  });
  // No other worker has done better, so the fault may well be the study's.
  expect(worker.breaker.failing).toBeUndefined();

  await worker.broker.link.connection.close();
  expect(await coordinator.logs("worker lost")).toMatchObject({ level: "warn", worker: worker.id });
  expect(await coordinator.metrics()).toContain("gnna_coordinator_lost_workers_total 1");
});

test.concurrent("a sweep names its failed cells as they come", async (context) => {
  const site = await newSite(context);
  intercept(await site.worker(2), async ({ input }) => {
    if (input.budget === 10) await until("the notice", () => sweep.stderr.includes("A cell failed"));
    if (input.budget === 5) throw new Error("Out of memory.");
  });
  const file = writeStudy(newFolder(), { methods: ["gnna"], budgets: [5, 10] });
  const sweep = background(context, ["sweep", file, "--out", newFolder(), ...site.nats]);
  expect(await sweep.exited).toBe(1);
  expect(sweep.stderr).toMatch(/notice: A cell failed: .*budget 5, seed 1: Out of memory/);
});
