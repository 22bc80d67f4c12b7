// Every later version must keep the promise of support/released.ts about each release's plans and scores.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolders } from "./support/command.ts";
import { expectPlan, expectStudy, monteCarloMargin, RELEASES, runIn } from "./support/released.ts";

const newFolder = scratchFolders();

describe.each(RELEASES)("the release $commit", ({ read, withInputs, studies }) => {
  const { plans, scores } = read("values/cases.json");
  const isReplay = ({ command }) => command.includes("--replay");
  const evaluate = async (command) =>
    JSON.parse(await runIn(withInputs(newFolder()), `${command} --threads 1 --json`));

  test.each(plans)("its plan: $name", async ({ command, folder, ...expected }) => {
    const cwd = withInputs(newFolder());
    await runIn(cwd, `${command} --threads 1`);
    // A stopped run finds its checkpoints by this name.
    expect(readdirSync(join(cwd, "gnna-out"))).toEqual([basename(folder)]);
    expectPlan(join(cwd, folder), expected);
  });

  test.each(scores.filter((score) => !isReplay(score)))("its score: $name", async ({ command, result }) => {
    expect(await evaluate(command)).toMatchObject(result);
  });

  // A replay may draw other random numbers.
  test.each(scores.filter(isReplay))("its score, within the error: $name", async ({ command, result }) => {
    const { objective, standardError, interval: _, ...exact } = result;
    const now = await evaluate(command);
    expect(now).toMatchObject(exact);
    expect(Math.abs(now.objective - objective)).toBeLessThan(
      monteCarloMargin(standardError, now.standardError),
    );
    expect(now.standardError).toBeLessThan(1.5 * standardError);
  });

  test.each(studies)("its study: %s", async (name) => {
    const cwd = withInputs(newFolder());
    await runIn(cwd, `sweep ${name}.yaml --threads 1`);
    expectStudy(join(cwd, "gnna-out", name), read(`values/${name}.json`));
  });
});
