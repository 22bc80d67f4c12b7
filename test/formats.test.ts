import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "./support/command.ts";

const newFolder = scratchFolders();

function folderWith(files) {
  const cwd = newFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

// A star with four leaves has the largest eigenvalue 2.
const STAR = "day;from;to\n1;hub;a\n1;hub;b\n2;hub;c\n2;hub;d\n3;d;hub\n3;x;y\n";
const PEOPLE = "id,age\nhub,10\na,20\nb,30\nc,40\nd,50\nx,60\ny,70\nz,\n";

test("inspect reports the reading, components, degrees and threshold", async () => {
  const input = gzipSync(STAR);
  const cwd = folderWith({ "people.csv": PEOPLE });
  const report = await gnnaJson(["inspect", "-", "--nodes", "people.csv"], { cwd, input });
  expect(report).toMatchObject({
    nodes: 8,
    edges: 5,
    reading: {
      format: "edgelist",
      wrappings: ["gzip"],
      separator: "semicolon",
      headerLine: 1,
      columns: [
        { number: 2, name: "from" },
        { number: 3, name: "to" },
      ],
      sha256: createHash("sha256").update(input).digest("hex"),
    },
    components: { count: 3, largest: [5, 2, 1], isolatedNodes: 1 },
    degrees: { min: 0, median: 1, mean: 1.25, max: 4 },
    epidemicThreshold: expect.closeTo(0.5, 9),
    columns: [{ name: "age", min: 10, mean: 40, max: 70, missing: 1 }],
  });
  expect(report.notices).toContain("Repeated edges merged: 1.");
});

test("inspect's summary goes to stdout and its notices to stderr", async () => {
  const { stdout, stderr } = await gnna(["inspect", "-", "--columns", "to,2"], { input: STAR });
  expect(stdout).toMatch(/columns 3 \("to"\) and 2 \("from"\)/);
  expect(stdout).toMatch(/beta\/mu = 0.5 .*\n.*--beta above 0.25/);
  expect(stderr).toMatch(/^notice: Columns ignored: 1 \("day"\)/);
});

test.each([
  [["nowhere.csv"], /nowhere.csv: There is no such file/],
  [["."], /folder/],
  [["star.csv", "--nodes", "short.csv"], /short.csv: The node table lacks node/],
  [["-", "--nodes", "-"], /Only one file/],
  [["star.csv", "--columns", "2"], /two columns/],
  [["star.csv", "--encoding", "klingon"], /no known encoding/],
])("inspect %j exits 2 with one line", async (args, message) => {
  const cwd = folderWith({ "star.csv": STAR, "short.csv": "id,age\nhub,10\n" });
  const { status, stdout, stderr } = await gnna(["inspect", ...args], { cwd, input: STAR });
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toMatch(message);
});

test("export marks the plan and replaces a file only when told to", async () => {
  const cwd = folderWith({ "star.csv": STAR, "plan.csv": "node\nhub\n", "old.graphml": "mine" });
  const exportTo = (...args) => gnna(["export", "star.csv", "--plan", "plan.csv", "--out", ...args], { cwd });
  expect((await exportTo("old.graphml")).status).toBe(2);
  expect(readFileSync(join(cwd, "old.graphml"), "utf8")).toBe("mine");
  expect((await exportTo("star.png")).stderr).toMatch(/\.gexf or \.graphml/);
  for (const out of ["old.graphml", "new/star.gexf"]) {
    expect((await exportTo(out, "--force")).stdout).toMatch(/1 of the nodes marked/);
    expect(await gnnaJson(["inspect", out], { cwd })).toMatchObject({
      nodes: 7,
      edges: 5,
      columns: [{ name: "in_plan", mean: 1 / 7 }],
    });
  }
});
