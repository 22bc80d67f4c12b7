// Folders that each release left when it was stopped. Every later version must go on from their checkpoints.
import { cpSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolders } from "./support/command.ts";
import { expectPlan, expectStudy, RELEASES, runIn } from "./support/released.ts";

const newFolder = scratchFolders();

describe.each(RELEASES)("the release $commit", ({ path, read, withInputs }) => {
  const restore = (name, folder) => cpSync(path("resume", name), folder, { recursive: true });

  describe.each(read("resume/cases.json"))("optimize, $name, after $stoppedBy", (sample) => {
    async function resume(plantedCheckpoints?) {
      const cwd = withInputs(newFolder());
      const folder = join(cwd, sample.folder);
      if (sample.generate) await runIn(cwd, sample.generate);
      restore(sample.name, folder);
      if (plantedCheckpoints) restore(plantedCheckpoints, join(folder, ".unfinished"));
      await runIn(cwd, `${sample.command} --threads 1`);
      return folder;
    }

    test("ends as the release did without a stop", async () => {
      const folder = await resume();
      expectPlan(folder, sample.finished);
      expect(readdirSync(folder).filter((name) => name.includes("unfinished"))).toEqual([]);
    });

    if (sample.planted === undefined) return;
    // Each planted checkpoint holds one false value, which changed what the release wrote from it.
    test(`shows the values planted in its checkpoints: ${sample.plantedIn.join(", ")}`, async () => {
      expect(sample.planted).not.toEqual(sample.finished);
      expectPlan(await resume(`${sample.name}-planted`), sample.planted, true);
    });
  });

  describe("sweep, after SIGINT", () => {
    // `kinds` has the kinds of the checkpoints that the release wrote, by file name.
    const { reused, finished, kinds } = read("resume/sweep.json");
    const ALWAYS_SAVED_AGAIN = ["trial", "latest study"];

    /** Work that is done again replaces its checkpoint, or saves it under a name that the release never used. */
    async function resumeWithout(lostKinds, reusedCells) {
      const cwd = withInputs(newFolder());
      const folder = join(cwd, "gnna-out/stopped");
      const checkpoints = join(folder, "checkpoints");
      restore("sweep", folder);
      for (const name of readdirSync(checkpoints)) {
        if (lostKinds.includes(kinds[name])) rmSync(join(checkpoints, name));
        else utimesSync(join(checkpoints, name), 0, 0);
      }
      const kept = readdirSync(checkpoints).filter((name) => !ALWAYS_SAVED_AGAIN.includes(kinds[name]));

      const summary = JSON.parse(await runIn(cwd, "sweep stopped.yaml --threads 1 --json"));

      const isSameCode = expectStudy(folder, finished);
      const replaced = kept.filter((name) => statSync(join(checkpoints, name)).mtimeMs > 0);
      expect(replaced.map((name) => kinds[name])).toEqual([]);
      // A raised version gives new names to what rests on it.
      if (!isSameCode) return;
      expect(readdirSync(checkpoints)).toEqual(expect.arrayContaining(Object.keys(kinds)));
      expect(summary.reused).toBe(reusedCells);
    }

    test("ends as the release did without a stop, and computes nothing twice", () =>
      resumeWithout([], reused));

    // A finished cell hides the checkpoints that it was made from.
    test("makes lost cells again from their walks, searches and rankings", () => resumeWithout(["cell"], 0));
  });
});
