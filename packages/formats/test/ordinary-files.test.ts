// Ordinary files that come close to a refusal. Each is read, with no flag.
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import { expect, test } from "vitest";
import { columnOf, fileOf, outline, read, readPlan, refusal } from "./support.ts";

const VISITS = ["Ann,gym", "Bob,gym", "Bob,pool", "Cy,pool", "Dee,gym"];
const TWO_MODE = "Ann~gym Bob~gym Bob~pool Cy~pool Dee~gym";
const visits = (header, more) =>
  [...(header ? [header] : []), ...VISITS.map((visit, at) => [visit, ...more(at)].join())].join("\n");

test.each([
  ["person,place", () => []],
  ["student,class", () => []],
  ["user_id,venue_id", () => []],
  ["person,place,activity", (at) => [["swim", "run", "row", "lift", "swim"][at]]],
  ["visitor,haunt,fee,stars", (at) => [3 + at, 5 - (at % 2)]],
  ["", () => []],
  ["", (at) => [1 + (at % 3)]],
  ["", (at) => [`note ${"abcde"[at]}`, `2021-03-1${at}`]],
  ["", (at) => [at % 2 ? "yes" : "no", at % 3 ? "yes" : "no"]],
])("two kinds of node under %j are read (%#)", async (header, more) => {
  expect(outline(await read(visits(header, more)))).toBe(TWO_MODE);
});

test.each([
  ["each person's one household", "1,h1,34\n2,h1,36\n3,h2,70\n4,h2,5\n", "1~h1 2~h1 3~h2 4~h2"],
  ["a star with its hub second", "a,hub,12\nb,hub,7\nc,hub,12\n", "a~hub b~hub c~hub"],
  ["names beside the ids", "1,2,Ann,Bob\n2,3,Bob,Cy\n3,1,Cy,Ann\n", "1~2 1~3 2~3"],
  ["each end's position", "from,to,from_x,to_x\n1,2,0.5,0.7\n2,3,0.7,0.1\n", "1~2 2~3"],
  ["ids like 1.1", "1.1 1.2 3\n1.2 2.1 4\n2.1 1.1 3\n", "1.1~1.2 1.1~2.1 1.2~2.1"],
  [
    "ids of 18 digits",
    "900000000000000001 12 3 1\n12 900000000000000002 1 2\n",
    "12~900000000000000001 12~900000000000000002",
  ],
  ["-1 among negative ids", "-1 4\n-2 4\n", "-1~4 -2~4"],
  ["NA among genes", "HA,NA\nNA,PB1\nNP,PB2\nM1,HA\n", "HA~M1 HA~NA NA~PB1 NP~PB2"],
  ["NK among cells", "from,to\nNK,DC\nDC,B cell\n", "B cell~DC DC~NK"],
  ["NA as R writes text", '"from","to"\n"Ann","NA"\n"NA","Bob"\n', "Ann~NA Bob~NA"],
  [
    "Namibia beside people",
    "person,country\np1,NA\np2,ZA\np3,ZA\np4,ZA\np5,ZA\n",
    "NA~p1 ZA~p2 ZA~p3 ZA~p4 ZA~p5",
  ],
])("an edge list with %s is read", async (_, text, expected) => {
  expect(outline(await read(text))).toBe(expected);
});

test("a notice says when only their place speaks for the first two columns", async () => {
  const isAnnounced = async (text) => /because they come first/.test((await read(text)).notices.join());
  expect(await isAnnounced(visits("", (at) => [1 + (at % 3)]))).toBe(true);
  expect(await isAnnounced(visits("person,place,fee", (at) => [1 + (at % 3)]))).toBe(false);
  expect(await isAnnounced("Ann,Bob,1\nBob,Cy,2\n")).toBe(false);
});

test("a node table shows whether -1 is a node", async () => {
  const edges = "-1 0\n0 1\n";
  await expect(read(edges)).rejects.toMatchObject(refusal(/Line 1 has "-1".*node table/));
  expect(outline(await read(edges, {}, "id,age\n-1,4\n0,5\n1,6\n"))).toBe("-1~0 0~1");
  await expect(read(edges, {}, "id,age\n0,5\n1,6\n")).rejects.toMatchObject(refusal(/lacks node "-1"/));
});

test("Gephi's node table is joined on Id, whatever its labels are", async () => {
  const network = await read("1 2\n2 3\n", {}, "Id,Label,age,illegible\n1,2,5,no\n2,3,6,no\n3,1,7,yes\n");
  expect([columnOf(network, "age"), network.columns.has("eligible")]).toEqual([{ 1: 5, 2: 6, 3: 7 }, false]);
});

test.each([
  "id,female\n2,1\n3,0\n4,1\n",
  "node,is_smoker\n2,yes\n3,no\n4,no\n",
  "id,household\n2,1\n3,2\n4,3\n",
  "id,code\n2,0\n3,0\n4,2\n",
])("the plan %j has all its rows", async (text) => {
  const network = await read("0 1\n1 2\n2 3\n3 4\n");
  const { target, plan } = await readPlan(fileOf(text), network);
  expect(idsOfPlan(network, target, plan).sort()).toEqual(["2", "3", "4"]);
});
