// Files that a released gnna wrote. They must open in every later one.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { loadResult, loadStudyResult } from "@gnna/cli/files/load-result.ts";
import { FolderStore } from "@gnna/cli/run/folder-store.ts";
import { packDataset, unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { walk } from "@gnna/core/walk/walk.ts";
import { pictureSchema } from "@gnna/report/picture/picture.ts";
import { pack } from "msgpackr";
import { describe, expect, test } from "vitest";
import { gnna, gnnaJson, ROOT, scratchFolders } from "../support/command.ts";
import { InlineExecutor, inlineContext } from "../support/inline-executor.ts";
import { RELEASES } from "../support/released.ts";
import { share } from "../support/share.ts";

const folder = scratchFolders();
const FROZEN = join(ROOT, "test/fixtures/stored/v1/optimize");
const frozen = JSON.parse(readFileSync(join(FROZEN, "result.json"), "utf8"));

function copy() {
  const cwd = folder();
  cpSync(FROZEN, cwd, { recursive: true });
  return cwd;
}

async function resume(cwd) {
  const executor = new InlineExecutor();
  const context = inlineContext({ executor, store: new FolderStore(join(cwd, "checkpoints")) });
  const problem = await share(context, await loadNetwork(join(cwd, "network.txt")), frozen.settings);
  const { histories, weights } = await walk(context, problem, frozen.size, frozen.settings);
  expect({ histories, weights }).toEqual({ histories: frozen.walk.histories, weights: frozen.weights });
  return Math.min(...executor.tasks.filter(({ kind }) => kind === "stride").map(({ input }) => input.from));
}

test("a version 1 result opens whole, and its weights and plan still give its objective", async () => {
  const cwd = copy();
  expect(await loadResult(join(cwd, "result.json"))).toEqual(frozen);
  const [applied, scored, report] = await Promise.all([
    gnnaJson("apply network.txt --weights result.json --budget 12".split(" "), { cwd }),
    gnnaJson("evaluate network.txt --plan plan.csv --model sis --beta 0.3 --mu 0.5".split(" "), { cwd }),
    gnna(["report", "."], { cwd }),
  ]);
  expect(applied.plan.toSorted()).toEqual(frozen.plan.toSorted());
  expect(scored.objective).toBeCloseTo(frozen.objective, 7);
  expect(report.status).toBe(0);
  expect(existsSync(join(cwd, "report.html"))).toBe(true);
});

test("version 1 checkpoints go on from where they stopped, to the same end", async () => {
  expect(await resume(copy())).toBeGreaterThan(0);
});

test("a checkpoint that was cut short is computed again, and one from a newer release is refused", async () => {
  const [damaged, newer] = [copy(), copy()];
  for (const name of readdirSync(join(FROZEN, "checkpoints"))) {
    const path = join("checkpoints", name);
    writeFileSync(join(damaged, path), readFileSync(join(FROZEN, path)).subarray(0, 40));
    writeFileSync(join(newer, path), pack({ formatVersion: 99, value: null }));
  }
  expect(await resume(damaged)).toBe(0);
  await expect(resume(newer)).rejects.toThrow("newer gnna");
});

describe("the release 425f062", () => {
  const { path, read, withInputs } = RELEASES[1];
  const finished = readdirSync(path("finished"));
  const isStudy = (name) => name.endsWith("-study");

  async function reportOn(name) {
    const cwd = folder();
    cpSync(path("finished", name), cwd, { recursive: true });
    return readFileSync(join(cwd, (await gnnaJson(["report", "."], { cwd })).report), "utf8");
  }

  test.each(finished.filter((name) => !isStudy(name)))(
    "its result and picture open whole: %s",
    async (name) => {
      expect(await loadResult(path("finished", name, "result.json"))).toEqual(
        read(`finished/${name}/result.json`),
      );
      const picture = read(`finished/${name}/picture.json`);
      expect(pictureSchema.parse(picture)).toEqual(picture);
      expect(await reportOn(name)).toContain('href="figures/network');
    },
  );

  test.each(finished.filter(isStudy))("its study's result opens whole: %s", async (name) => {
    expect(await loadStudyResult(path("finished", name))).toEqual(read(`finished/${name}/study-result.json`));
    expect(await reportOn(name)).toContain("<svg");
  });

  test("its command knows a finished folder as its own, and leaves the rule there", async () => {
    const { command } = read("values/cases.json").plans.find(({ groups }) => groups);
    const cwd = withInputs(folder());
    cpSync(path("finished/groups"), join(cwd, "out"), { recursive: true });
    const printed = await gnnaJson([...command.split(" "), "--out", "out"], { cwd });
    // A result that was computed again would name today's version.
    expect(printed).toMatchObject({ ...read("finished/groups/result.json"), notices: expect.any(Array) });
    expect(readFileSync(join(cwd, "out/groups.csv"))).toEqual(
      readFileSync(path("finished/groups/groups.csv")),
    );
  });

  // Checkpoints name a network by the hash of these bytes.
  test.each(read("packed/cases.json"))("its packed network keeps its bytes: $name", async (sample) => {
    const bytes = new Uint8Array(readFileSync(path("packed", `${sample.name}.bin`)));
    const nodes = sample.options.nodes && path("inputs", sample.options.nodes);
    const network = await loadNetwork(path("inputs", sample.file), { ...sample.options, nodes });
    for (const dataset of [unpackDataset(bytes), network])
      expect([...packDataset(dataset)]).toEqual([...bytes]);
  });
});
