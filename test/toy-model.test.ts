// A new model is one definition and one line in the registry. Commands, studies and reports need no change.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { optimize } from "@gnna/cli/library/optimize.ts";
import { createProgram } from "@gnna/cli/program.ts";
import { expect, test, vi } from "vitest";
import { scratchFolders } from "./support/command.ts";
import { networkOf } from "./support/graphs.ts";
import { readRows } from "./support/studies.ts";

vi.mock("@gnna/core/models/registry.ts", async (original) => {
  const { z } = await import("zod");
  const { parameter } = await import("@gnna/core/problem/parameters.ts");
  const { remainderOf } = await import("@gnna/core/problem/remainder.ts");
  const crowding = {
    name: "crowding",
    inputs: {
      parameters: z.strictObject({
        mostContacts: parameter(z.int().min(0), {
          description: "contacts that are no crowd",
          valueName: "count",
        }),
      }),
      columns: () => [],
    },
    words: {
      name: "Crowding",
      summary: "share in crowds",
      objective: "Crowded",
      counted: "people in crowds",
      action: "remove",
      resolution: 1e-12,
    },
    objective: {
      of(problem, plan) {
        const { offsets, nodeCount } = remainderOf(problem, plan);
        const isCrowded = (end, node) => end - offsets[node] > (problem.settings.mostContacts ?? 1);
        return offsets.subarray(1).filter(isCrowded).length / nodeCount;
      },
    },
    search: { refine: async (_context, _problem, start) => start },
  };
  return { MODELS: [...(await original()).MODELS, crowding] };
});

// Threads would load the built package, which lacks this model.
vi.mock("@gnna/worker/thread-executor.ts", async () => ({
  ThreadExecutor: (await import("./support/inline-executor.ts")).InlineExecutor,
}));

const newFolder = scratchFolders();
/** Three stars, with 5, 4 and 3 leaves. Their hubs are 0, 1 and 2. */
const EDGES = [5, 4, 3].flatMap((leaves, hub) =>
  Array.from({ length: leaves }, (_, at) => [hub, 3 + 5 * hub + at]),
);

function folderWithNetwork() {
  const folder = newFolder();
  writeFileSync(join(folder, "stars.txt"), EDGES.map((edge) => `${edge.join(" ")}\n`).join(""));
  return folder;
}

async function gnna(...args) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await createProgram().parseAsync(args, { from: "user" });
  const printed = log.mock.calls.join("\n");
  log.mockRestore();
  return printed;
}

test("help lists the model and its flag", () => {
  const help = createProgram().commands[0].helpInformation().replace(/\s+/g, " ");
  expect(help).toContain("crowding (share in crowds)");
  expect(help).toContain("--most-contacts <count> for crowding: contacts that are no crowd");
});

test("optimize finds its plan, and the report uses its words", async () => {
  const folder = folderWithNetwork();
  const flags = ["--model", "crowding", "--most-contacts", "3", "--budget", "2", "--out", folder];
  expect(await gnna("optimize", join(folder, "stars.txt"), ...flags)).toMatch(/No\w+ removed +0 +2 /);
  expect(readRows(folder, "plan.csv")).toMatchObject([
    { node: "0", effect: "0.0666667" },
    { node: "1", effect: "0.0666667" },
  ]);
  const report = readFileSync(join(folder, "report.html"), "utf8");
  expect(report).toContain("Crowding stars.txt (mostContacts 3)");
  expect(report).toContain("leaves 0 people in crowds");
});

test("the library takes its option, and other models refuse it", async () => {
  const network = networkOf(16, EDGES);
  expect((await optimize(network, { model: "crowding", mostContacts: 4, until: 0 })).plan).toEqual(["0"]);
  await expect(optimize(network, { model: "dismantling", mostContacts: 4, budget: 1 })).rejects.toThrow(
    "The dismantling model does not take mostContacts. That is for crowding.",
  );
});

test("a study sweeps its parameter", async () => {
  const folder = folderWithNetwork();
  const models = [{ model: "crowding", mostContacts: [2, 4] }];
  const study = {
    networks: "stars.txt",
    models,
    budgets: [1],
    until: 0,
    methods: ["refined"],
    simulate: true,
  };
  writeFileSync(join(folder, "study.json"), JSON.stringify(study));
  await gnna("sweep", join(folder, "study.json"), "--out", folder);
  const rows = readRows(folder, "results.csv");
  expect(
    rows.map(({ experiment, budget, until, objective }) => [experiment, budget, until, 15 * objective]),
  ).toEqual([
    ["stars-crowding-mostcontacts2", "1", "", 2],
    ["stars-crowding-mostcontacts2", "3", "0", 0],
    ["stars-crowding-mostcontacts4", "1", "", 0],
    ["stars-crowding-mostcontacts4", "1", "0", 0],
  ]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("Crowded (share of all nodes)");
});
