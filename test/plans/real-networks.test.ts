import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { readItems } from "@gnna/api/problem/source.ts";
import { loadFile } from "@gnna/cli/files/load-file.ts";
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { createProblem } from "@gnna/core/models/create-problem.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { walk } from "@gnna/core/walk/walk.ts";
import { describe, expect, test } from "vitest";
import { gnnaJson, ROOT, scratchFolders } from "../support/command.ts";
import { inlineContext } from "../support/inline-executor.ts";
import { hasRealFiles, realData, realTable } from "../support/real-data.ts";
import { checkScreening } from "../support/screening.ts";
import { share } from "../support/share.ts";

const folder = scratchFolders();
const networkFile = (name) => realData(`data/networks/${name}`);
const ratesOf = ({ beta, mu }) => (beta ? { beta: Number(beta), mu: Number(mu) } : {});
const loaded = new Map();

function load(name, table) {
  const key = `${name} ${table}`;
  if (!loaded.has(key))
    loaded.set(key, loadNetwork(networkFile(name), table ? { nodes: networkFile(table) } : {}));
  return loaded.get(key);
}

describe("on the real networks", () => {
  test.runIf(hasRealFiles("reference"))("every exact and mean-field reference value is met", async () => {
    const rows = realTable("reference/values.csv").filter(({ how }) => how !== "simulation");
    expect(rows.length).toBeGreaterThan(20);
    for (const row of rows) {
      const network = await load(row.network, row.table);
      const { target, plan } = await readItems(
        { readFile: loadFile },
        realData(`reference/plans/${row.plan}`),
        network,
      );
      const problem = createProblem(network, { model: row.model, target, ...ratesOf(row) });
      expect(Math.abs(objectiveOf(problem, plan) - row.value), JSON.stringify(row)).toBeLessThan(1e-7);
    }
  });

  // `npm run bench -- walk` runs every row; these are one for each network and model.
  const chosen = [
    "email dismantling 11",
    "airline dismantling 330",
    "powergrid dismantling 49",
    "email sis 23",
    "airline sis 496",
    "contact sird 1000",
  ];
  const searches = realTable("reference/search.csv").filter((row) =>
    chosen.includes(`${row.network} ${row.model} ${row.budget}`),
  );
  test.each(searches)("the walk beats the best baseline: $network, $model, $budget", async (row) => {
    const out = folder();
    const file = networkFile(`${row.network}.txt`);
    const model = ["--model", row.model, ...(row.beta ? ["--beta", row.beta, "--mu", row.mu] : [])];
    if (row.model === "sird") model.push("--nodes", networkFile(`${row.network}.nodes.csv`));
    const result = await gnnaJson([
      "optimize",
      file,
      ...model,
      "--budget",
      row.budget,
      "--method",
      "gnna",
      "--out",
      out,
    ]);
    const scorer = [join(ROOT, "bench/scorers/score.mjs"), file, join(out, "plan.csv"), ...model];
    const scored = JSON.parse(execFileSync(process.execPath, scorer));
    expect(scored.removed).toBe(Number(row.budget));
    expect(scored.objective).toBeCloseTo(result.objective, 7);
    expect(scored.objective).toBeLessThan(Number(row.best_baseline));
    expect(scored.objective).toBeLessThan(1.1 * row.gnna);
  });

  test.for([
    ["condmat.txt", "", { model: "sis", beta: 0.2, mu: 0.5 }, 1068],
    ["airline.txt", "airline.nodes.csv", { model: "sis" }, 496],
    ["powergrid.txt", "", { model: "dismantling" }, 247],
    ["contact.txt", "contact.nodes.csv", { model: "sird", beta: 0.1, mu: 0.5 }, 3000],
  ])(
    "screening rejects no better plan close to a good one on %s",
    async ([name, table, settings, budget], { skip }) => {
      skip(!hasRealFiles(`data/networks/${table || name}`));
      const context = inlineContext();
      const problem = await share(context, await load(name, table), { target: "nodes", ...settings });
      const { weights } = await walk(context, problem, budget, {
        iterations: 40,
        trials: 1,
        layers: 2,
        seed: 1,
      });
      const tally = checkScreening(problem, budget, weights, [0.1, 0.01, 0.002], randomStream(name));
      expect(tally.better).toBeGreaterThan(0);
      expect(tally.worseRejected).toBeGreaterThan(0.8 * tally.worse);
    },
  );
});
