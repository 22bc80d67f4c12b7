// Files that look like plain edge lists, node tables or plans and are not, in other spellings than the fixtures'.
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { columnOf, edgeColumnOf, fileOf, outline, read, readPlan, refusal } from "./support.ts";

const NUMBERS = "1~2 2~3";
const LETTERS = "a~b b~c";

test.each([
  ["metis", "% ward\n4 2\n2\n% so\n1 3\n2\n\n", `${NUMBERS} 4`],
  ["metis", "4 2\n\n3\n2 4\n3\n", "2~3 3~4 1"],
  ["metis", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1~2 1~4 2~3 3~4"],
  ["metis", "3 2 011 2\n7 7 2 5\n8 8 1 5 3 1\n9 9 2 1\n", NUMBERS],
  ["dimacs", 'c a "ward\nc\np edge 4 2\nn 1 5\ne 1 2\ne 2 3\n', `${NUMBERS} 4`],
  ["dimacs", "p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 1\na 3 2 1\n", NUMBERS],
  ["dimacs", "p col 3 4\r\ne 1 2\r\ne 2 3\r\n", NUMBERS],
  ["dimacs", "c PACE\np td 3 2\n1 2\nc so\n2 3\n", NUMBERS],
  ["adjlist", "4 \n0: 1 \n1: 0 2 \n2: 1 \n3: \n", "0~1 1~2 3"],
  ["adjlist", "a: b\nb: a, c\n", LETTERS],
  ["adjlist", "1: [2]\n2: [1, 3]\n", NUMBERS],
  ["dl", "DL N = 3\nData:\n0 1 0\n1 0\n1\n0 1 0\n", NUMBERS],
  ["dl", "dl n=3\nformat = fullmatrix\nlabels:\na,b\nc\ndata:\n0 1 0\n1 0 1\n0 1 0\n", LETTERS],
  [
    "dl",
    "dl\nn = 3\nlabels embedded\nformat = fullmatrix\ndata:\na b c\nc 0 1 0\na 0 1 0\nb 1 0 1\n",
    LETTERS,
  ],
  ["dl", "dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n", NUMBERS],
  ["dl", "dl n=3, format=upperhalf\ndata:\n0 1 0\n0 1\n0\n", NUMBERS],
  ["dl", "DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\na b 2\nB c\n", LETTERS],
  ["dl", "dl\nformat=edgelist1\nn=4\ndata:\n1 2 1.5\n2 3 1\n", `${NUMBERS} 4`],
  ["dl", 'dl n=3 format=nodelist1\nlabels:\n"a","b","c"\ndata:\n2 1 3\n', LETTERS],
  ["dl", "dl nr=2, nc=1\nrow labels:\na,c\ncolumn labels:\nb\ndata:\n1\n1\n", LETTERS],
  [
    "dl",
    "DL\nN=3 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\na\nb\nc\nCOLUMN LABELS:\na\nb\nc\nLEVEL LABELS:\nx\ny\nDATA:\n0 1 0\n1 0 1\n0 1 0\n0 0 1\n0 0 0\n1 0 0\n",
    LETTERS,
  ],
  ["dot", "graph G {\n a -- b -- c; d\n}", `${LETTERS} d`],
  [
    "dot",
    '/* by\nhand */\nstrict digraph "x y" { node [shape=box]; subgraph cluster_0 { "b":p -> {a c} } }',
    LETTERS,
  ],
  ["dot", "graph{1--2;2--3[weight=2]}", NUMBERS],
  ["tgf", "1 First node\n2\n3 Third\n4 x\n#\n1 2 knows\n2 3\n", `${NUMBERS} 4`],
  ["tgf", '"a" "one, two"\n"b" "three"\n"c"\n#\n"a" "b"\n"b" "c"\n', LETTERS],
  ["lgl", "# a\nb\n# b\nc\n# d\n", `${LETTERS} d`],
  ["lgl", "# 1\n2 0.5\n# 2\n3 1.5\n", NUMBERS],
  ["matrix", "7 0 1 0\n8 1 0 1\n9 0 1 0\n", "7~8 8~9"],
  ["matrix", "7,0,2,3\n8,2,0,4\n9,3,4,0\n", "7~8 7~9 8~9"],
  ["matrix", "11,15,12\n0,1,0\n1,0,1\n0,1,0\n", "11~15 12~15"],
  ["edgelist", "4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", "1~2 1~3 1~4 2~3 3~4"],
  ["edgelist", "# edges\n1 2\n#\n2 3\n", NUMBERS],
  ["edgelist", "# people\n# rooms\nAnn 101\nBob 101\n", "101~Ann 101~Bob"],
  ["edgelist", "p q 1 2\nq r 1 3\n", "p~q q~r"],
  ["edgelist", "s,t,w\na,b,1\nb,c,2\n", LETTERS],
  [
    "edgelist",
    "case_id,age,onset,infector\na,40,2021-03-01,NA\nb,31,2021-03-04,a\nc,9,2021-03-08,b\nd,9,2021-03-08,unknown\n",
    `${LETTERS} d`,
  ],
  ["edgelist", "id,infected_by\n1,0\n2,1\n3,2\n4,-1\n", `${NUMBERS} 4`],
  ["edgelist", "infector,infectee\n,a\na,b\nb,c\n", LETTERS],
  ["edgelist", "infector,infectee\n0,1\n0,2\n", "0~1 0~2"],
  ["edgelist", "person,contact\na,b\nb,c\nd,none\n", `${LETTERS} d`],
  ["edgelist", "from,to\nMary,Mary Jo\nMary Jo,St Mary\n", "Mary Jo~St Mary Mary~Mary Jo"],
  [
    "edgelist",
    "plant,bee,site,visits\nrose,b1,N,4\nrose,b2,S,2\nlily,b1,N,1\nlily,b3,N,9\n",
    "b1~lily b1~rose b2~rose b3~lily",
  ],
])("%s: %j", async (format, text, expected) => {
  const network = await read(text);
  expect([network.reading.format, outline(network)]).toEqual([format, expected]);
});

test.each([
  ["3 2 1\n2 5\n1 5 3 1\n2 1\n"],
  ["p sp 3 3\na 1 2 5\na 2 1 5\na 2 3 1\n"],
  ["dl n=3 format=edgelist1\ndata:\n1 2 5\n2 3\n"],
  ["graph { edge [weight=5]; 1 -- 2; 2 -- 3 [weight=1] }"],
  ["# 1\n2 5.0\n# 2\n3 1.0\n"],
])("the weights of %j are read", async (text) => {
  expect(edgeColumnOf(await read(text, { edgeWeight: "weight" }))).toEqual({ "1~2": 5, "2~3": 1 });
});

test.each([
  ["ego,alter1,alter2,alter3\n1,2,,\n2,3,NA,\n", { format: "adjlist", header: true }, NUMBERS],
  ["k1,k2,k3\nk2,k3,k4\nk3,k4,k1\n", { format: "adjlist" }, "k1~k2 k1~k3 k2~k3 k2~k4 k3~k4"],
  ["5\n0 1 2\n1 2\n3\n", { format: "adjlist" }, "0~1 0~2 1~2 3 4"],
  ["from,b,c,d\na,2,1,1\nb,1,3,1\nc,1,1,2\n", { format: "matrix" }, "a~b a~c a~d b~c b~d c~d"],
  ["source,1,2,3\n0,1,0,0\n1,0,1,0\n2,0,0,1\n", { format: "matrix" }, "0~1 1~2 2~3"],
  ["1 pp 2\n1 pp 3\n1 pp 4\n", { columns: [1, 3] }, "1~2 1~3 1~4"],
  ["# 1\n2 4\n3 1\n# 2\n3 2\n", { format: "lgl" }, "1~2 1~3 2~3"],
  ["# Monday\nAnn 101\n# Tuesday\nBob 101\n", { format: "lgl" }, "Ann~Monday Bob~Tuesday"],
  ["age_a,age_b,x1,y1\n30,31,p1,p2\n31,30,p2,p3\n", { columns: [3, 4] }, "p1~p2 p2~p3"],
  ["who whom\nAnn Bob\nBob Cy\n", { header: true }, "Ann~Bob Bob~Cy"],
])("%j is refused with advice that works", async (text, options, expected) => {
  const flags = Object.entries(options).map(([name, value]) =>
    value === true ? `--${name}` : `--${name} ${value}`,
  );
  await expect(read(text)).rejects.toMatchObject(refusal(new RegExp(`Say ${flags.join(" ")} `)));
  expect(outline(await read(text, options))).toBe(expected);
});

test.each([
  ["id,contacts\n1,2;3\n2,3;4\n3,4\n", /Line 2 has several ids/],
  ["from\tto\nAnn\tBob Cy\nBob\tCy\nCy\tAnn\n", /Line 2 has several ids/],
  ["from,to\nk1,\"['k2', 'k3']\"\nk2,\"['k3']\"\n", /several ids/],
  ["id,friend1,friend2,age\n1,2,3,40\n2,3,1,50\n", /a row of its own\.$/],
  ["from,to\n1,2\n2,-1\n", /Line 3 has "-1"/],
  ["from,to\nAnn,Bob\nUnknown,Cy\n", /Line 3 has "Unknown"/],
  ["from,to\nAnn,Bob\nBob,NA\n", /Line 3 has "NA"/],
  ["source,a,a,b,c\ntarget,b,c,c,d\n", /Transpose/],
  [",0,1,2,3,4\nsource,0,0,0,1,2\ntarget,1,2,3,2,3\n", /Transpose/],
  ["0 0 1 2\n1 2 2 3\n", /Transpose/],
  ["(0, 1)\n(1, 2)\n", /one column|without brackets/],
  ["('a','b'),\n('b','c'),\n", /without brackets/],
  ["EdgeView([(0, 1), (0, 2)])\n", /without brackets/],
  ["{0: [1, 2], 1: [2]}\n", /without brackets/],
  ["a pp b c\nb pp c\nc pd d\n", /^(?!.*Say)/],
  ["5 6\n2 3\n1 3 4\n1 2 5\n2 5\n", /^[^-]*$/],
  ["x,a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", /seems to be a sum/],
  ["p edge 4 3\ne 1 2\n", /cut short/],
  ["p cnf 3 2\n1 -3 0\n2 3 0\n", /no graph/],
  ["dl n=3\ndata:\n0 1 0\n", /cut short/],
  ["graph {\n a -- ;\n}", /Line 2 is not DOT/],
])("%j is refused", async (text, message) => {
  await expect(read(text)).rejects.toMatchObject(refusal(message));
});

test("--format adjlist does not misread METIS", async () => {
  await expect(read("3 2\n2\n1 3\n2\n", { format: "adjlist" })).rejects.toMatchObject(refusal(/METIS/));
});

test("Netzschleuder's archive gives the edges and the nodes", async () => {
  const files = {
    "edges.csv": "# source, target, weight\n0,1,2\n1,2,1\n",
    "nodes.csv": '# index, name, age, _pos\n0,1,85,"array([0, 1])"\n1,2,9,x\n2,3,20,x\n3,0,31,x\n',
    "gprops.csv": "# prop_name, value\nname,ward\n",
  };
  const archive = zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );
  const network = await read(archive);
  expect([outline(network), columnOf(network, "age")]).toEqual(["0~1 1~2 3", { 0: 85, 1: 9, 2: 20, 3: 31 }]);
});

test.each([
  ["20\t1\t2\tMED\tNUR\n40\t2\t3\tNUR\tPAT\n80\t3\t1\tPAT\tMED\n", "role"],
  ["t i j Si Sj\n20 1 2 MED NUR\n40 3 2 PAT NUR\n", "role"],
  ["source,job_source,target,job_target\n1,MED,2,NUR\n2.0,NUR,3,PAT\n", "job"],
])("the roles in %j become a node column", async (text, name) => {
  expect(columnOf(await read(text), name)).toEqual({ 1: "MED", 2: "NUR", 3: "PAT" });
});

test("ids that differ by a slip stay apart, with a notice", async () => {
  const { ids, notices } = await read("source,target\nAnn,Bob\nANN,Bob.\n");
  expect([ids.length, notices]).toEqual([4, [expect.stringMatching(/: 2 \(such as "Ann" and "ANN"/)]]);
});

test("a node with two roles has none", async () => {
  const { textColumns, notices } = await read("from,to,role1,role2\n1,2,MED,NUR\n2,3,PAT,PAT\n");
  expect([textColumns.size, notices.join()]).toEqual([0, expect.stringMatching(/line 3 has "PAT"/)]);
});

describe("a node table", () => {
  const joined = (table) => read("1 2\n2 3\n", {}, table);
  const withColumn = (name, cells) =>
    joined([`id\t${name}`, ...cells.map((cell, at) => `${at + 1}\t${cell}`)].join("\n"));

  test.each([
    ["Eligible (yes/no)", ["yes", "no", "no"], "eligible", [1, 0, 0]],
    ["isEligible", ["1", "0", "0"], "eligible", [1, 0, 0]],
    ["Eligable", ["Y", "N", "N"], "eligible", [1, 0, 0]],
    ["Vaccine eligibility", ["TRUE", "FALSE", "FALSE"], "eligible", [1, 0, 0]],
    ["Already immune?", ["no", "no", "yes"], "immune", [0, 0, 1]],
    ["Age in years", ["5", "6", "7"], "age", [5, 6, 7]],
    ["Vaccine efficacy (%)", ["50", "60", "70"], "efficacy", [0.5, 0.6, 0.7]],
    ["beta (per day)", ["0.1", "0.2", "0.3"], "beta", [0.1, 0.2, 0.3]],
    ["age", ["20s", "<5", "80 and over"], "age", [24.5, 2, 84.5]],
    ["Age group", ["20–29 years", "[30,40)", "65"], "age", [24.5, 35, 65]],
    ["age", ["20-29", "80+", "20-29"], "age band", ["20-29", "80+", "20-29"]],
  ])("has %j over %j as %s", async (name, cells, known, values) => {
    expect(Object.values(columnOf(await withColumn(name, cells), known))).toEqual(values);
  });

  test.each(["not eligible", "Ineligible", "eligible_2023"])("with %j is asked about", async (name) => {
    await expect(withColumn(name, ["yes", "no", "no"])).rejects.toMatchObject(refusal(/unclear whether/));
  });

  test.each(["age_months", "age group"])("does not have %j over numbers for ages", async (name) => {
    const { columns, notices } = await withColumn(name, ["1", "2", "3"]);
    expect([columns.has("age"), notices.join()]).toEqual([false, expect.stringContaining(name)]);
  });

  test.each([
    "name,badge,age\nAnn,3,7\nBob,1,5\nCy,2,6\n",
    "index,name,age\n1,Ann,5\n2,Bob,6\n3,Cy,7\n",
    "index,id,age\n1,3,7\n2,1,5\n3,2,6\n",
    "id,name,age\n1,1,5\n2,2,6\n3,3,7\n",
  ])("%j is joined on the column that matches", async (table) => {
    expect(columnOf(await joined(table), "age")).toEqual({ 1: 5, 2: 6, 3: 7 });
  });

  test.each(["index,name", "id,name", "badge,locker"])(
    "under %s is refused when the two differ",
    async (names) => {
      await expect(joined(`${names},age\n1,2,5\n2,3,6\n3,1,7\n`)).rejects.toMatchObject(
        refusal(/differ.*--id-column/),
      );
    },
  );

  test("without a header has groups, and people who met nobody", async () => {
    expect(columnOf(await joined("9\tB\n1\tA\n2\tA\n3\tB\n"), "group")).toEqual({
      1: "A",
      2: "A",
      3: "B",
      9: "B",
    });
  });
});

describe("a plan with a yes/no column", async () => {
  const network = await read("1 2\n2 3\n3 4\n", {}, "id,smoker\n1,no\n2,yes\n3,no\n4,no\n");
  const planOf = async (text) => {
    const { target, plan } = await readPlan(fileOf(text), network);
    return idsOfPlan(network, target, plan).flat().sort().join(" ");
  };

  test.each([
    ["Id,Label,in_plan\n1,1,false\n2,2,true\n3,3,false\n4,4,true\n", "2 4"],
    ["Vaccinate?;node\n0;1\n1;2\n", "2"],
    ["id,selected\n1,\n2,x\n3,X\n", "2 3"],
    ["id,in_plan\n1,no\n2,no\n", ""],
    ["1,no\n2,yes\n", "2"],
    ["Source,Target,in_plan\n1,2,false\n2,3,true\n", "2 3"],
    ["id,smoker\n1,no\n2,yes\n", "1 2"],
    ["node,effect,degree,female\n1,0.5,1,0\n2,0.2,2,1\n", "1 2"],
  ])("%j is %j", async (text, expected) => {
    expect(await planOf(text)).toBe(expected);
  });

  test.each([
    ["id,unvaccinated\n1,no\n2,yes\n", /unclear whether "unvaccinated"/],
    ["id,geimpft\n1,ja\n2,nein\n3,ja\n4,nein\n", /unclear whether "geimpft"/],
    ["id,vaccinated\n1,no\n2,maybe\n", /Line 3 has "maybe"/],
  ])("%j is refused", async (text, message) => {
    await expect(planOf(text)).rejects.toMatchObject(refusal(message));
  });
});
