import { join } from "node:path";
import { UndirectedGraph } from "graphology";
import { expect, test } from "vitest";
import { evaluate, InputError, loadNetwork, optimize } from "../../dist/index.js";
import { gnnaJson, scratchFolders } from "../support/command.ts";
import { EDGES, QUICK, SIS, writeFiles } from "./files.ts";

const here = writeFiles(scratchFolders()());
const graph = new UndirectedGraph();
for (const [a, b] of EDGES) graph.mergeEdge(a, b);
const sis = { model: "sis", beta: 0.2, mu: 0.5 };

test("a graphology graph, a loaded network and the command give one plan", async () => {
  const options = { ...sis, budget: "5%", iterations: 100, trials: 2, effort: 0.05 };
  const events = [];
  const fromGraph = await optimize(graph, {
    ...options,
    threads: 1,
    onProgress: (event) => events.push(event),
  });
  const fromFile = await optimize(await loadNetwork(join(here.cwd, "net.txt")), options);
  const fromCommand = await gnnaJson(["optimize", "net.txt", ...SIS, ...QUICK, "--budget", "5%"], here);
  const { plan, objective } = fromGraph;
  expect(fromFile).toMatchObject({ plan, objective });
  expect(fromCommand).toMatchObject({ plan, objective });
  expect(events).toContainEqual({ stage: "walk", done: 200, total: 200, best: fromGraph.walk.objective });
  expect((await evaluate(graph, { ...sis, plan })).objective).toBe(objective);
});

test("a call that ends before all its threads have started does not crash the process", async () => {
  for (let round = 0; round < 3; round++) {
    expect((await evaluate(graph, { model: "dismantling", plan: [], threads: 4 })).size).toBe(0);
  }
});

test("simulation gives an interval near the mean field", async () => {
  const { objective, meanField, interval, standardError } = await evaluate(graph, {
    ...sis,
    plan: [],
    simulate: true,
  });
  expect(standardError).toBeGreaterThan(0);
  expect(interval[0]).toBeLessThan(objective);
  expect(Math.abs(objective - meanField)).toBeLessThan(0.02);
});

test("a signal stops a long run, and so does a progress callback that throws", async () => {
  const endless = { model: "dismantling", budget: 20, iterations: 1e9 };
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort();
  const aborted = optimize(graph, { ...endless, signal: controller.signal, onProgress });
  await expect(aborted).rejects.toMatchObject({ name: "AbortError" });
  await expect(optimize(graph, { ...endless, signal: controller.signal })).rejects.toMatchObject({
    name: "AbortError",
  });
  const fail = ({ done }) => {
    if (done > 0) throw new Error("enough");
  };
  await expect(optimize(graph, { ...endless, onProgress: fail })).rejects.toThrow("enough");
});

test.each([
  [() => optimize(graph, { ...sis, budget: 5, itreations: 9 }), "no option named itreations"],
  [() => optimize(graph, { ...sis, budget: 5, threads: 0 }), "threads must be"],
  [() => optimize(graph, { ...sis, beta: "high", budget: 5 }), "beta must be"],
  [() => optimize("net.txt", { ...sis, budget: 5 }), "graphology graph"],
  [() => evaluate(graph, { ...sis, plan: ["nobody"] }), "nobody"],
  [() => evaluate(graph, sis), "plan must be a list"],
])("bad input rejects with an InputError (%#)", async (call, cause) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});
