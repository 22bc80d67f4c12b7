// The commands as an operator meets them: settings, logs, probes, metrics, stopping and versions.
import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { reportSchema } from "@gnna/protocol/messages.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { expect, test } from "vitest";
import { CLI, gnna, gnnaJson, ROOT, scratchFolders } from "../support/command.ts";
import { freePort } from "../support/nats-server.ts";
import { resultsIn, writeNetwork } from "../support/study-files.ts";
import { until } from "../support/until.ts";
import { startCluster } from "./fault-study.ts";
import { endlessTask, NEVER, newNamespace, shareProblem } from "./in-process.ts";
import { background, newServer, newSite } from "./site.ts";

const newFolder = scratchFolders();
const network = writeNetwork(newFolder(), 300);
const PROBLEM = [network, "--model", "sis", "--beta", 0.2, "--mu", 0.5];
const OPTIMIZE = [
  "optimize",
  ...PROBLEM,
  "--method",
  "gnna",
  "--budget",
  20,
  "--iterations",
  100,
  "--trials",
  2,
];
const PASSWORD = "s3cret-of-the-test";

const GUARDED = { config: `authorization { user: ada, password: "${PASSWORD}", timeout: 60 }` };

test("optimize and evaluate give the local results, and keep the password out of all that they write", async (context) => {
  const { url } = await newServer(context, GUARDED);
  const env = { GNNA_NATS_URL: url, GNNA_NATS_USER: "ada", GNNA_NATS_PASSWORD: PASSWORD };
  const worker = background(context, ["worker", "--log-level", "debug"], {
    env: { ...env, GNNA_THREADS: "1" },
  });
  const nats = ["--nats", url.replace("//", `//ada:${PASSWORD}@`)];
  const [local, remote] = [newFolder(), newFolder()];
  const [, run] = await Promise.all([
    gnnaJson([...OPTIMIZE, "--threads", 1, "--out", local]),
    gnna([...OPTIMIZE, ...nats, "--out", remote]),
  ]);
  expect(run.status).toBe(0);
  expect(resultsIn(remote)["plan.csv"]).toBe(resultsIn(local)["plan.csv"]);
  const evaluate = ["evaluate", ...PROBLEM, "--plan", join(local, "plan.csv"), "--simulate"];
  const [here, there] = await Promise.all([
    gnnaJson([...evaluate, "--threads", 1]),
    gnnaJson([...evaluate, ...nats]),
  ]);
  expect(there).toEqual(here);

  await until("the simulation in the log", () =>
    worker.logged("task done").some(({ kind }) => kind === "simulateSis"),
  );
  const files = Object.keys(resultsIn(remote)).map((name) => readFileSync(join(remote, name), "utf8"));
  expect([...files, run.stdout, run.stderr, worker.stderr].join()).not.toContain(PASSWORD);
  for (const line of worker.stderr.trimEnd().split("\n")) expect(JSON.parse(line)).toHaveProperty("level");
});

test("no broker, wrong credentials and bad flags each end with one line that says so", async (context) => {
  const { url } = await newServer(context, GUARDED);
  const absent = `nats://127.0.0.1:${await freePort()}`;
  const cases = [
    [[...OPTIMIZE, "--out", newFolder(), "--nats", absent], 1, "No NATS server answers"],
    [["worker", "--nats", absent, "--http-port", 0], 1, "No NATS server answers"],
    [
      ["status", "--nats", url, "--nats-user", "ada", "--nats-password", "wrong"],
      2,
      "refused the credentials",
    ],
    [["coordinator"], 2, "--nats"],
    [["worker", "--nats", url, "--namespace", "a.>"], 2, "letters, digits and hyphens"],
    [[...OPTIMIZE, "--nats", url, "--threads", 2], 2, "cannot be used with"],
  ];
  for (const [args, status, message] of cases) {
    const result = await gnna(args);
    expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
    expect(result.stderr.match(/^(?!notice:).+$/gm)).toHaveLength(1);
  }
});

test.for([
  ["worker", "gnna_worker_busy_threads 0"],
  ["coordinator", "gnna_coordinator_studies 0"],
])(
  "a %s serves probes and metrics on loopback, and stops in order without its broker",
  async ([name, metric], context) => {
    const cluster = await startCluster(context);
    const service = await cluster.service([name, "--http-port", 0], { env: { GNNA_THREADS: "1" } });
    const { address, port } = (await service.logs("ready")).http;
    expect(address).toBe("127.0.0.1");
    const get = (path) => fetch(`http://127.0.0.1:${port}${path}`);
    const statuses = () =>
      Promise.all(["/healthz", "/readyz", "/other"].map(async (path) => (await get(path)).status));
    expect(await statuses()).toEqual([200, 200, 404]);
    expect((await (await get("/metrics")).text()).split("\n")).toEqual(
      expect.arrayContaining([metric, "gnna_nats_connected 1"]),
    );

    await cluster.servers[0].kill();
    await service.logs("lost the connection to NATS");
    expect(await statuses()).toEqual([200, 503, 404]);
    service.signal("SIGTERM");
    expect(await service.exited).toBe(0);
  },
);

test("on SIGTERM a worker finishes its task, or hands it back when the drain time is up", async (context) => {
  // With this lease, only a task that is handed back can reach another worker.
  const cluster = await startCluster(context, 1, 3600);
  const executor = await newNamespace(cluster, "gnna", 3600).executor();
  const { problem } = await shareProblem(executor);
  const endless = endlessTask(problem);
  const { bus, names } = executor.session.broker;
  // This shares the executor's connection, so the signal comes before the worker can have started the task.
  const stopAtClaim = (worker) =>
    bus.listen(
      `${names.reports}.*`,
      reportSchema,
      ({ news }) => news.type === "claim" && worker.signal("SIGTERM"),
    );

  const patient = await cluster.worker(["--drain", 600]);
  const stopListening = stopAtClaim(patient);
  expect(await executor.run({ ...endless, input: { ...endless.input, to: 20_000 } }, NEVER)).toBeNull();
  stopListening();
  expect(await patient.exited).toBe(0);
  expect(patient.stderr).toMatch(/"stopping".*"task done"/s);

  const hasty = await cluster.worker(["--drain", 0]);
  stopAtClaim(hasty);
  executor.run(endless, NEVER).catch(() => {});
  expect(await hasty.exited).toBe(0);
  expect(hasty.logged("task returned")).toHaveLength(1);
  await until("the task back in the queue", async () => (await cluster.broker.queue.state()).waiting === 1);
});

test.runIf(process.platform === "linux")(
  "under ulimit -v, a worker offers only the threads that fit",
  async (context) => {
    const site = await newSite(context);
    const executor = await site.executor();
    const args = [process.execPath, CLI, "worker", "--threads", "64", ...site.nats];
    const worker = spawn("bash", ["-c", 'ulimit -c 0 -v 2000000 && exec "$@"', "bash", ...args], {
      stdio: "ignore",
    });
    context.onTestFinished(() => void worker.kill("SIGKILL"));
    await until("the worker", () => executor.slots > 0);
    expect(executor.slots).toBeLessThan(8);
  },
);

/** A copy of the built command that has another cluster version. */
function nextVersion() {
  const folder = newFolder();
  const dist = join(folder, "dist");
  cpSync(join(ROOT, "dist"), dist, { recursive: true });
  cpSync(join(ROOT, "package.json"), join(folder, "package.json"));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  for (const name of readdirSync(dist).filter((name) => /\.c?js$/.test(name))) {
    const code = readFileSync(join(dist, name), "utf8");
    writeFileSync(join(dist, name), code.replace(new RegExp(`(?<=["_.])${CLUSTER_VERSION}\\b`, "g"), "next"));
  }
  return join(dist, "cli.js");
}

test("a worker of another version gets no task, and the run says why it waits", async (context) => {
  const cluster = await startCluster(context);
  const stranger = await cluster.worker([], { cli: nextVersion() });
  const run = cluster.spawn([...OPTIMIZE, "--out", newFolder()]);
  await until("the notice", () => run.stderr.includes(`Those that are there run next, not`));
  await cluster.worker();
  await run.succeeds();
  expect(stranger.stderr).not.toContain('"msg":"task');
});
