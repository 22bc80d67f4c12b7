import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { randomEdges } from "../support/graphs.ts";
import { lines, writeFiles } from "./files.ts";

const edges = randomEdges(40, 120, 1).filter(([a, b]) => a !== b);
const rows = edges.map((ends, row) => [...ends, 5 + (row % 30), 2500 * row]);
const here = writeFiles(scratchFolders()(), {
  "timed.csv": lines([["source", "target", "minutes", "time"], ...rows]),
  "untimed.csv": lines([["source", "target", "minutes"], ...rows.map((row) => row.slice(0, 3))]),
  "plain.csv": lines([["source", "target"], ...edges]),
  ...Object.fromEntries(
    [1, 2, 3].map((size) => [`first-${size}.csv`, lines([["node"], [7], [3], [5]].slice(0, size + 1))]),
  ),
});
const words = (text) => [...text.split(" "), "--threads", 1];
const json = (text) => gnnaJson(words(text), here);
const SEARCH = "--model outbreak --mu 0.25 --budget 4 --method gnna --iterations 8 --trials 1 --runs 256";

test.concurrent("apply reads the weights and times that the saved beta is for, or refuses", async () => {
  const read = "--edge-weight minutes --time-column time";
  await json(`optimize timed.csv ${read} ${SEARCH} --beta 0.01 --smoothing 0 --out beta`);
  const apply = (file) => `apply ${file} --weights beta/result.json --budget 4`;
  const [{ notices, codedNotices, ...inherited }, { notices: _, codedNotices: __, ...told }] =
    await Promise.all([json(apply("timed.csv")), json(`${apply("timed.csv")} ${read}`)]);
  expect(inherited).toEqual(told);
  expect(notices.find((notice) => notice.startsWith("Inherited"))).toMatch(
    new RegExp(`^Inherited from beta/result.json: --model outbreak --beta 0.01 .*${read}`),
  );
  // Each baseline has its own plan on the held-out days.
  expect(new Set(told.heldOut.budgets[0].plans.map(({ objective }) => objective)).size).toBeGreaterThan(1);

  expect((await json(apply("untimed.csv"))).notices.join()).toContain(
    "without the saved run's --time-column time",
  );
  expect((await json(`${apply("untimed.csv")} --edge-weight count`)).notices.join()).toContain(
    "beta was meant for --edge-weight minutes",
  );
  expect(await gnna(words(apply("plain.csv")), here)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("The saved beta is for --edge-weight minutes"),
  });
  expect((await json(`${apply("plain.csv")} --r0 2`)).notices.join()).toContain(
    "without the saved run's --edge-weight",
  );
});

const evaluate = (size, more) =>
  json(`evaluate timed.csv --plan first-${size}.csv --beta 0.4 --mu 0.25 ${more}`);

test.concurrent("the curve of a replay is the replay of each beginning", async () => {
  const replay = "--model outbreak --time-column time --replay --runs 512";
  const [{ curve, area }, ...beginnings] = await Promise.all([
    evaluate(3, `${replay} --order`),
    ...[1, 2, 3].map((size) => evaluate(size, replay)),
  ]);
  expect(curve).toEqual(beginnings.map(({ objective }) => objective));
  expect(area).toBeCloseTo(curve[0] + curve[1] + curve[2], 12);
});

test.concurrent.each([
  ["--model outbreak", "small fixed sample"],
  ["--model sird --nodes people.csv --simulate", "not simulated"],
])("any other curve beside a simulated objective says where it is from: %s", async (flags, source) => {
  const { notices } = await evaluate(3, `${flags} --order --runs 256`);
  expect(notices.find((notice) => notice.startsWith("The curve"))).toContain(source);
});
