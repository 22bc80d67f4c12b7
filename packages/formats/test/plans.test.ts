import { buildNetwork } from "@gnna/core/network/build-network.ts";
import { idsOfPlan, planFromIds } from "@gnna/formats/plan-ids.ts";
import { formatCsv } from "@gnna/formats/write-csv.ts";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fileOf, read, readPlan, refusal } from "./support.ts";

const network = await read("from,to\n1,2\n2,3\n3,4\n4,St Mary\n4,#5\n4,node\n");
const planOf = async (text) => {
  const { target, plan } = await readPlan(fileOf(text), network);
  return [
    target,
    ...idsOfPlan(network, target, plan)
      .map((item) => [item].flat().sort().join("~"))
      .sort(),
  ].join(" ");
};

test.each([
  ["node\n1\n3\n", "nodes 1 3"],
  ["node\n", "nodes"],
  ["source,target\n", "edges"],
  ["node,effect,degree\n1,0.5,2\n2,0.25,3\n", "nodes 1 2"],
  ["degree;Node\n2;1\n3;2\n", "nodes 1 2"],
  ["source,target,effect\n2,1,0.5\n3,4,0.5\n", "edges 1~2 3~4"],
  ["1\n3\n1\n", "nodes 1 3"],
  ["St Mary\n", "nodes St Mary"],
  ["#5\n1\n", "nodes #5 1"],
  ["node\nnode\n", "nodes node"],
  ["# chosen by hand\n1.0\n", "nodes 1"],
  ["Week 3\n\nID\n1\n3\n", "nodes 1 3"],
  ['"","x"\n"1",3\n"2",4\n', "nodes 3 4"],
  [",0\n0,3\n1,4\n", "nodes 3 4"],
  [",node\n1,2\n2,3\n", "nodes 2 3"],
  ["1,0.5\n3,0.25\n", "nodes 1 3"],
  ["1 2\n4 3\n", "edges 1~2 3~4"],
  ["boss,clerk\n1,2\n4,3\n", "edges 1~2 3~4"],
  ["person,contact\n1,2\n4,3\n", "edges 1~2 3~4"],
  ["id,degree\n1,2\n2,3\n", "nodes 1 2"],
])("the plan %j is read", async (text, expected) => {
  expect(await planOf(text)).toBe(expected);
});

test.each([
  ["node\n1\n9\n", /Line 3 of the plan names "9", which is not in the network/],
  ["nobody\n1\n", /Line 1 .*"nobody".*header/],
  ["node\nst mary\n", /The network has "St Mary"/],
  ["node\nSt Mary\n#6\n", /Line 3 .*"#6"/],
  ["source,target\n1,3\n", /Line 2 .*no edge/],
  ["source,target\n1,\n", /Line 2 lacks an id/],
  ["1,2,3\n", /line of its own/],
  ["", /empty/],
])("the plan %j is refused", async (text, message) => {
  await expect(planOf(text)).rejects.toMatchObject(refusal(message));
});

test("lists of ids become plans", () => {
  expect(planFromIds(network, [4, "4"])).toMatchObject({ target: "nodes", plan: Int32Array.of(0) });
  const { target, plan } = planFromIds(network, [[1, 2]]);
  expect(idsOfPlan(network, target, plan)).toEqual([["2", "1"]]);
  expect(() => planFromIds(network, ["9"])).toThrow(/"9", which is not in the network/);
  expect(() => planFromIds(network, ["1", ["1", "2"]])).toThrow(/list of pairs/);
});

test("ordinary ids are written bare, and formulas as text", () => {
  const rows = [
    ["-1", -0.5],
    ["007", Number.NaN],
    ["<b>x</b>", 1e-7],
    ["=1+1", 0],
    ["@a", 0],
    ["a;=1", 0],
  ];
  expect(formatCsv(["node", "effect"], rows)).toBe(
    `node,effect\n-1,-0.5\n007,\n<b>x</b>,1e-7\n'=1+1,0\n'@a,0\n"a;=1",0\n`,
  );
});

const piece = fc.constantFrom(
  ..."'=+-@\"\\,;|#%/ \t\n\r{}()a1é",
  "node",
  "source",
  "target",
  "Total",
  "1.0",
  "NA",
  "sep=",
  "```",
);
const awkwardId = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));

test("any ids read back from a written plan, and no cell is a formula", async () => {
  const ids = fc.uniqueArray(
    awkwardId.filter((id) => id.trim() !== "" && !id.includes("\r")),
    { minLength: 2, maxLength: 6 },
  );
  const property = fc.asyncProperty(
    ids,
    fc.constantFrom("nodes", "edges"),
    fc.boolean(),
    async (names, target, hasMore) => {
      const star = buildNetwork({
        ids: names,
        ends: Int32Array.from(names.slice(1).flatMap((_, at) => [0, at + 1])),
      });
      const plan = Int32Array.from(names.slice(1).keys());
      const header = [
        ...(target === "nodes" ? ["node"] : ["source", "target"]),
        ...(hasMore ? ["effect"] : []),
      ];
      const csv = formatCsv(
        header,
        idsOfPlan(star, target, plan).map((item) => [item, hasMore ? [0.5] : []].flat()),
      );
      expect(await readPlan(fileOf(csv), star)).toEqual({ target, plan, order: plan, notices: [] });
      for (const cell of parse(csv).flat())
        if (Number.isNaN(Number(cell))) expect(cell).not.toMatch(/^\s*[=+\-@]/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.GNNA_RUNS ?? 500) });
});
