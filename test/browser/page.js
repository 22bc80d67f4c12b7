// A page's use of packages/api, with its tasks on the page's own thread.
import { searchRequest } from "@gnna/api/plans/request.ts";
import { runPlan } from "@gnna/api/plans/run-plan.ts";
import { fileSource } from "@gnna/api/problem/source.ts";
import { MemoryStore } from "@gnna/api/surroundings.ts";
import { createProblem } from "@gnna/core/models/create-problem.ts";
import { unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { runTask } from "@gnna/core/study/task-catalogue.ts";

function pageExecutor() {
  const [datasets, problems] = [new Map(), new Map()];
  return {
    slots: 1,
    share: async (hash, packed) => void datasets.set(hash, unpackDataset(packed)),
    async run(task) {
      const key = JSON.stringify(task.problem);
      if (!problems.has(key))
        problems.set(key, createProblem(datasets.get(task.problem.dataset), task.problem));
      return structuredClone(runTask(problems.get(key), task));
    },
    async close() {},
  };
}

/** From the files that were dropped on the page to those of the plan's folder. */
globalThis.optimize = async (path, read, options) => {
  const dropped = [...document.querySelector("input").files];
  const readFile = async (name) => {
    const file = dropped.find((each) => each.name === name);
    return { name, bytes: new Uint8Array(await file.arrayBuffer()) };
  };
  const request = await searchRequest(fileSource(readFile, path, read), options);
  const runtime = { executor: pageExecutor(), store: new MemoryStore() };
  const { files } = await runPlan(request, runtime, { withFiles: true });
  return Object.fromEntries(await files());
};
