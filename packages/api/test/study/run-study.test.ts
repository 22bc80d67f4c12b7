import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { studyOutcomeSchema } from "@gnna/core/study/outcome.ts";
import { runStudy } from "@gnna/core/study/run-study.ts";
import { expect, test } from "vitest";
import { scratchFolders } from "../../../../test/support/command.ts";
import { InlineExecutor, inlineContext } from "../../../../test/support/inline-executor.ts";
import { writeStudy } from "../../../../test/support/studies.ts";

const newFolder = scratchFolders();
const prepare = (changes, nodeCount) => loadStudy(writeStudy(newFolder(), changes, nodeCount));
const SIMULATE = { relaxationSteps: 50, samplingSteps: 200 };

async function run(study, { executor = new InlineExecutor(), cellsAtOnce, ...options } = {}) {
  const reports = [];
  const outcome = await runStudy(
    inlineContext({ executor, ...options }),
    study,
    (p) => reports.push(p),
    cellsAtOnce,
  );
  return { outcome, reports, tasks: executor.tasks, cells: outcome.experiments[0].cells };
}

test("the outcome does not depend on how many cells run at once", async () => {
  const study = await prepare({ seeds: [1, 2], simulate: SIMULATE });
  const one = await run(study, { cellsAtOnce: 1 });
  const many = await run(study, { executor: new InlineExecutor(50) });
  expect(many.outcome).toEqual(one.outcome);
  expect(studyOutcomeSchema.parse(one.outcome)).toEqual(one.outcome);
  expect(one.cells.map(({ result }) => result.plan.length)).toEqual([5, 5, 5, 5, 12, 12, 12, 12]);
});

test("progress rises to the end and holds the best value at each budget", async () => {
  const { reports, cells } = await run(await prepare({ simulate: SIMULATE, surface: { points: 3 } }));
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(reports.at(-1)).toMatchObject({ done: 4, total: 4, failed: 0, fraction: expect.closeTo(1, 9) });
  for (const budget of [5, 12]) {
    const objectives = cells.filter((cell) => cell.budget === budget).map(({ result }) => result.objective);
    expect(reports.at(-1).best.find((best) => best.budget === budget).objective).toBe(
      Math.min(...objectives),
    );
  }
});

test("adding a budget computes only the new cells", async () => {
  const store = new MemoryStore();
  await run(await prepare({ budgets: [5, 12], simulate: SIMULATE }), { store });
  const grown = await prepare({ budgets: [5, 8, 12], simulate: SIMULATE });
  const again = await run(grown, { store });
  const sizes = again.tasks
    .map(({ input }) => input.budget ?? input.plan?.length)
    .filter((size) => size !== undefined);
  expect(new Set(sizes)).toEqual(new Set([8]));
  expect(again.reports.at(-1).reused).toBe(4);
  expect(again.outcome).toEqual((await run(grown)).outcome);
  expect((await run(grown, { store })).tasks).toEqual([]);
});

test("work on another network is never reused", async () => {
  const store = new MemoryStore();
  await run(await prepare({}, 120), { store });
  const changed = await prepare({}, 121);
  expect((await run(changed, { store })).outcome).toEqual((await run(changed)).outcome);
});

test("a failing cell ends with its reason, the others go on, and the next run mends it", async () => {
  const [study, store, executor] = [
    await prepare({ simulate: SIMULATE }),
    new MemoryStore(),
    new InlineExecutor(),
  ];
  const healthy = executor.run.bind(executor);
  executor.run = (task, signal) =>
    task.kind === "stride" && task.input.budget === 5
      ? Promise.reject(new Error("Out of memory"))
      : healthy(task, signal);
  const { cells, reports } = await run(study, { executor, store });
  expect(cells[0]).toEqual({ budget: 5, seed: 1, method: "gnna", error: "Out of memory" });
  expect(cells.slice(1).every(({ result, simulated, error }) => result && simulated && !error)).toBe(true);
  expect(reports.at(-1)).toMatchObject({ done: 4, failed: 1 });
  expect((await run(study, { store })).outcome).toEqual((await run(study)).outcome);
});

test("a stop rejects instead of failing the cells", async () => {
  const controller = new AbortController();
  const context = inlineContext({ signal: controller.signal });
  const running = runStudy(
    context,
    await prepare({}),
    ({ done }) => done > 0 && controller.abort(new Error("Stop")),
  );
  await expect(running).rejects.toThrow("Stop");
});

test("with no worker yet, a large study queues thousands of tasks, but not all of them", async () => {
  const study = await prepare({
    methods: "gnna",
    trials: 4,
    budgets: [1, 2, 3],
    seeds: [...Array(1000).keys()],
  });
  const controller = new AbortController();
  let waiting = 0;
  const executor = {
    slots: 0,
    share: async () => {},
    async run({ kind }, signal) {
      if (kind !== "stride") return kind === "rank" ? { plan: new Int32Array(), objective: 1 } : 1;
      waiting++;
      return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    },
  };
  const running = runStudy(inlineContext({ executor, signal: controller.signal }), study);
  await expect.poll(() => waiting, { timeout: 30_000 }).toBeGreaterThanOrEqual(4096);
  await new Promise(setImmediate);
  expect(waiting).toBe(4096);
  controller.abort(new Error("Stop"));
  await expect(running).rejects.toThrow("Stop");
});

test("a very large study keeps the histories of one walk an experiment", async () => {
  const study = await prepare({ methods: "gnna", trials: 9000, budgets: [1, 2, 3], seeds: [1, 2] });
  const walk = {
    plan: new Int32Array(),
    objective: 1,
    weights: [],
    histories: [[{ step: -1, objective: 1 }]],
  };
  const store = { get: async () => ({ plan: walk.plan, objective: 1, walk }), put: async () => {} };
  const { cells } = await run(study, { store });
  expect(cells.map(({ result }) => result.walk.histories.length)).toEqual([0, 0, 1, 0, 0, 0]);
});

test("the loss surface is centred on the walk's result", async () => {
  const { outcome, cells } = await run(await prepare({ surface: { budget: 5, points: 5, span: 2 } }));
  const { x, y, values } = outcome.experiments[0].surface;
  const { weights, objective } = cells[0].result.walk;
  expect([x[2], y[2], values[2][2]]).toEqual([weights[2], weights[8], objective]);
  expect(x[4] - x[0]).toBeCloseTo(4, 12);
  expect(new Set(values.flat()).size).toBeGreaterThan(1);
});

test("each plan's simulation is set against the baseline that simulated best", async () => {
  const { cells } = await run(
    await prepare({ budgets: 20, methods: ["gnna", "random", "degree"], simulate: SIMULATE }),
  );
  const [walk, random, degree] = cells.map(({ simulated }) => simulated);
  expect(degree.difference).toBeUndefined();
  expect(walk.difference).toMatchObject({
    baseline: "degree",
    mean: expect.closeTo(walk.mean - degree.mean, 12),
  });
  expect(random.difference.low).toBeGreaterThan(0);
});
