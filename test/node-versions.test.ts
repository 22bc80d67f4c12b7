// A seed gives the same plan on every version of Node. GNNA_OTHER_NODE names a second `node`, as .ci/run does.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { MODELS } from "@gnna/core/models/registry.ts";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, gnnaJson, scratchFolders } from "./support/command.ts";

const OTHER_NODE = process.env.GNNA_OTHER_NODE;
const RATES = "--beta 0.15 --mu 0.5";
const CASES = [
  ["dismantling", "--budget 10%"],
  ["dismantling", "--until 30% --target edges"],
  ["pairs", "--budget 10% --cost degree --order"],
  ["sis", `${RATES} --budget 10%`],
  ["sird", `${RATES} --budget 10%`],
  ["outbreak", "--r0 3 --infectious-days 4 --infectious-sd 2 --harm deaths --budget 10% --runs 2000"],
];
const SEARCH = "--iterations 100 --trials 2 --effort 0.05 --threads 1";

const run = promisify(execFile);
const newFolder = scratchFolders();

test("the cases cover every model", () => {
  expect(new Set(CASES.map(([model]) => model))).toEqual(new Set(MODELS.map(({ name }) => name)));
});

describe.runIf(OTHER_NODE)("on another version of Node", () => {
  const town = newFolder();
  beforeAll(async () => {
    const { stdout } = await run(OTHER_NODE, ["--version"]);
    expect(stdout.split(".")[0]).not.toBe(process.version.split(".")[0]);
    await gnnaJson(["generate", "contact", "--size", 200, "--out", town]);
  });

  test.each(CASES)("%s %s gives the same plan.csv and weights", async (model, flags) => {
    const command = `optimize network.txt --nodes nodes.csv --model ${model} ${flags} ${SEARCH} --json --out`;
    const planOn = async (node) => {
      const out = newFolder();
      const { stdout } = await run(node, [CLI, ...command.split(" "), out], { cwd: town });
      const { objective, weights } = JSON.parse(stdout);
      return { plan: readFileSync(join(out, "plan.csv"), "utf8"), objective, weights };
    };
    const ours = await planOn(process.execPath);
    expect(ours.plan.split("\n").length).toBeGreaterThan(5);
    expect(ours.weights).toBeDefined();
    expect(await planOn(OTHER_NODE)).toEqual(ours);
  });
});
