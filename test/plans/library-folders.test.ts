// What the library shares with the command beyond a plan: folders, checkpoints, studies, reports and the cluster.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { evaluate, InputError, loadNetwork, optimize, report, sweep } from "../../dist/index.js";
import { gnnaJson, scratchFolders } from "../support/command.ts";
import { ProcessCluster } from "../support/process-cluster.ts";
import { resultsIn, saveStudy } from "../support/study-files.ts";
import { QUICK, writeFiles } from "./files.ts";

const newFolder = scratchFolders();
const here = writeFiles(newFolder());
const file = join(here.cwd, "net.txt");
const network = await loadNetwork(file);
const SEARCH = { model: "dismantling", budget: "9", iterations: 100, trials: 2, effort: 0.05 };
const STUDY = {
  title: "study",
  networks: file,
  models: "dismantling",
  budgets: [5, 9],
  methods: ["gnna", "degree"],
  iterations: 20,
};

test("a stopped call goes on from the checkpoints in `out`, and leaves the command's folder", async () => {
  const out = newFolder();
  const options = { ...SEARCH, threads: 1, out };
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "refine" && controller.abort();
  await expect(optimize(network, { ...options, signal: controller.signal, onProgress })).rejects.toThrow(
    "aborted",
  );
  expect(readdirSync(out).sort()).toEqual([".unfinished", "plan.unfinished.csv"]);

  const walked = [];
  const result = await optimize(network, {
    ...options,
    onProgress: ({ stage, done, total }) => stage === "walk" && walked.push(done / total),
  });
  expect(walked.filter((share) => share > 0 && share < 0.5)).toEqual([]);
  const theirs = await gnnaJson(
    ["optimize", file, "--model", "dismantling", "--budget", 9, ...QUICK, "--out", "theirs"],
    here,
  );
  expect(result).toMatchObject({ run: theirs.run, plan: theirs.plan });
  const files = resultsIn(join(here.cwd, "theirs"));
  // The other files name the network's file, which the library does not know.
  expect(Object.keys(resultsIn(out))).toEqual(Object.keys(files));
  expect(resultsIn(out)).toMatchObject({
    "plan.csv": files["plan.csv"],
    "picture.json": files["picture.json"],
  });

  const notices = [];
  expect(await optimize(network, { ...options, onNotice: (notice) => notices.push(notice) })).toEqual(result);
  expect(notices).toEqual([expect.stringContaining("nothing was computed")]);
  await expect(optimize(network, { ...options, budget: 3 })).rejects.toThrow("from another run");
  expect((await optimize(network, { ...options, budget: 3, force: true })).size).toBe(3);
  expect(await report(result)).toMatch(/^<!doctype html>.*<svg/s);
});

test("sweep writes the command's folder, from a study's keys or its file", async () => {
  const [out, theirs] = [newFolder(), newFolder()];
  const path = saveStudy(here.cwd, STUDY);
  const result = await sweep(STUDY, { out, threads: 1 });
  await gnnaJson(["sweep", path, "--out", theirs, "--threads", 1]);
  expect(resultsIn(out)).toEqual(resultsIn(theirs));
  expect(await report(result)).toBe(readFileSync(join(theirs, "report.html"), "utf8"));

  let last = {};
  await sweep(path, { out: theirs, threads: 1, onProgress: (progress) => (last = progress) });
  expect(last).toMatchObject({ total: 4, reused: 4 });
});

test("a listener that throws stops a sweep, and is not taken for a failed cell", async () => {
  const out = newFolder();
  const onProgress = ({ fraction }) => {
    if (fraction > 0) throw new Error("enough");
  };
  await expect(sweep(STUDY, { out, threads: 1, onProgress })).rejects.toThrow(/^enough/);
  expect(existsSync(join(out, "results.csv"))).toBe(false);
});

test("a sweep with a failed cell writes the rest and rejects", async () => {
  const out = newFolder();
  const models = { model: "sird", beta: 0.3, mu: 0.5, budgets: 5, until: 0, methods: "degree" };
  const nodes = join(
    writeFiles(newFolder(), {
      "risky.csv": `id,age,efficacy\n${Array.from({ length: 300 }, (_, id) => `${id},80,0.1\n`).join("")}`,
    }).cwd,
    "risky.csv",
  );
  await expect(sweep({ networks: { file, nodes }, models }, { out, threads: 1 })).rejects.toThrow(
    "Parts of the study failed (1)",
  );
  expect(existsSync(join(out, "results.csv"))).toBe(true);
});

test("with `nats`, a cluster's workers give the same results", async () => {
  const cluster = await ProcessCluster.start();
  onTestFinished(() => cluster.stop());
  // The only worker is in another namespace than the default, and starts once the call says that it waits.
  const nats = { url: cluster.url, namespace: "library" };
  const notices = [];
  const onNotice = (notice) => notices.push(notice) === 1 && cluster.worker(["--namespace", "library"]);
  const result = await optimize(network, { ...SEARCH, nats, onNotice });
  expect(notices[0]).toContain("Waiting for a worker");
  expect(result).toEqual(await optimize(network, { ...SEARCH, threads: 1 }));
  expect((await evaluate(network, { model: "dismantling", plan: result.plan, nats })).objective).toBe(
    result.objective,
  );
  expect(await sweep(STUDY, { out: newFolder(), nats })).toEqual(
    await sweep(STUDY, { out: newFolder(), threads: 1 }),
  );
  const signal = AbortSignal.abort(new Error("never mind"));
  await expect(optimize(network, { ...SEARCH, nats: cluster.url, signal })).rejects.toThrow("never mind");
});

test.each([
  [
    () => optimize(network, { ...SEARCH, nats: "nats://127.0.0.1:1", threads: 1 }),
    "threads or nats, not both",
  ],
  [
    () => optimize(network, { ...SEARCH, nats: { url: "nats://127.0.0.1:1", pasword: "x" } }),
    "no option named pasword",
  ],
  [() => optimize(network, { ...SEARCH, force: true }), "needs out"],
  [() => sweep(STUDY), "out must name"],
  [() => sweep({ ...STUDY, budgets: "some" }, { out: newFolder() }), "study: budgets must"],
  [() => sweep(STUDY, { out: newFolder(), budgets: 3 }), "no option named budgets"],
  [() => report({}), "what optimize or sweep resolves to"],
])("bad input rejects with an InputError (%#)", async (call, cause) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});

test("a misspelt option for reading gets a notice", async () => {
  expect((await loadNetwork(file, { edgeweight: "count" })).notices[0]).toContain("edgeweight is not used");
});
