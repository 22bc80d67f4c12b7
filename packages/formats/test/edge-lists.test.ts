import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { outline, read, refusal } from "./support.ts";

const NUMBERS = "1~2 2~3";
const CODES = "p1~p2 p2~p3";
const NAMES = "Ann~Bob Bob~Cy";
const lines = (count, lineOf) => Array.from({ length: count }, (_, at) => `${lineOf(at)}\n`).join("");

describe("an edge list is read", () => {
  test.each([
    ["with aligned columns", "  1    2\n  2\t\t3  \n", NUMBERS],
    ["with tabs on some lines and spaces on others", "1\t2\n2 3\n1\t2\n2\t3\n", NUMBERS],
    ["with a tab before the weight only", "1 2\t1\n2 3\t1\n", NUMBERS],
    ["with spaces and decimal commas", "1 2 0,5\n2 3 1,5\n", NUMBERS],
    ["with names, spaces and decimal commas", "Ann Bob 0,5\nBob Cy 1,5\n", NAMES],
    ["with a comma and a tab", "1,\t2\n2,\t3\n", NUMBERS],
    ["with a comma and a space", "Ann, Bob\nBob, Cy\n", NAMES],
    ["with bars", "from|to\n1|2\n2|3\n", NUMBERS],
    ["with arrows", "Ann -> Bob\nBob -> Cy\n", NAMES],
    ["with old Mac line ends", "1 2\r2 3\r", NUMBERS],
    ["with doubled carriage returns", "1,2\r\r\n2,3\r\r\n", NUMBERS],
    ["with Excel's separator line", "sep=;\nAnn;Bob\nBob;Cy", NAMES],
    ["with a separator at each line's end", "source,target,\n1,2,\n2,3,\n", NUMBERS],
    ["with an empty first column", ",source,target\n,1,2\n,2,3\n", NUMBERS],
    ["inside a code fence", "```csv\n1,2\n2,3\n```\n", NUMBERS],
    ["as a Markdown table", "| from | to |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n", NUMBERS],
    ["with comments after edges", "1 2 # met twice\n2 3\n", NUMBERS],
    ["with comments among the edges", "// ward\n1 2\n#3 4\n% so\n2 3\n", NUMBERS],
    ["with weights on some lines", "1 2 0.5\n2 3\n", NUMBERS],
    ["with commas in names, parted by semicolons", "Li, A;Wu, B\nWu, B;Ng, C\n", "Li, A~Wu, B Ng, C~Wu, B"],
    ["with commas in names, parted by tabs", "Li, A\tWu, B\nWu, B\tNg, C\n", "Li, A~Wu, B Ng, C~Wu, B"],
    [
      "with quotes and line breaks in cells",
      'from,to\n"a ""x""","b,\nc"\nd,"a ""x"""\n',
      'a "x"~b,\nc a "x"~d',
    ],
    ["with R's escaped quotes", '"from" "to"\n"1" "a \\"x\\"" "b c"\n', 'a "x"~b c'],
    ["with an inch mark", 'from,to\n5" pipe,b\nb,c\n', '5" pipe~b b~c'],
    ["with quoted names and spaces", '"St Mary" "Room 4"\n"Room 4" Desk\n', "Desk~Room 4 Room 4~St Mary"],
    ["with hashtags for ids", "#a,#b\n#b,c\n", "#a~#b #b~c"],
    ["with a hashtag in the first column only", "source,target\n#a,b\nb,c\n", "#a~b b~c"],
    ["with negative ids", "-1 -2\n-2 3\n", "-1~-2 -2~3"],
    ["with one edge", "a b", "a~b"],
    ["with a node named source", "source,target\nsource,a\na,target\n", "a~source a~target"],
    ["from networkx, with data", "1 2 {'weight': 1, 'a': 2}\n2 3 {'weight': 1, 'a': 2}\n", NUMBERS],
    ["from networkx, with commas", "1,2,{'weight': 1, 'a': 2}\n2,3,{}\n", NUMBERS],
    ["from networkx, of a grid", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)~(0, 1) (0, 1)~(1, 1)"],
    ["from NumPy", "1.000000000000000000e+00 2.000000000000000000e+00\n2.0e+00 3.0e+00\n", NUMBERS],
    ["from pandas, with unnamed columns", ",0,1\n0,1,2\n1,2,3\n", NUMBERS],
    ["from pandas, with numbers for names", "0,1\np1,p2\np2,p3\n", CODES],
    ["from pandas, saved twice", "Unnamed: 0,boss,clerk\n0,1,2\n1,2,3\n", NUMBERS],
    ["from R's write.csv", '"","V1","V2"\n"1",1,2\n"2",2,3\n', NUMBERS],
    ["from R's write.table", '"V1" "V2"\n"1" 1 2\n"2" 2 3\n', NUMBERS],
    ["from R, without quotes", "from to\n1 p1 p2\n2 p2 p3\n", CODES],
    ["from R, filtered and without quotes", "from to\n4 p1 p2\n9 p2 p3\n", CODES],
    ["with no name for the weights", "from to\n1 2 0.5\n2 3 0.7\n", NUMBERS],
    ["with no name for whole weights", "source,target\n1,2,1\n2,3,1\n", NUMBERS],
    ["with no name for the weights of names", "source,target\nAnn,Bob,1\nBob,Cy,4\n", NAMES],
    ["with a title over numbers", "Contacts on ward 2\n1 2\n2 3\n", NUMBERS],
    ["with from and to in its title", "Trips from home to work\n1 2\n2 3\n", NUMBERS],
    ["with a title over names", "Ward contacts\n\nAnn Bob\nBob Cy\n", NAMES],
    ["with export details", "Exported,2024-01-31\nBy,Ward 4\nsource,target\n1,2\n2,3\n", NUMBERS],
    ["with a title and unknown names", "Survey,\n,\nboss,clerk\n1,2\n2,3\n", NUMBERS],
    ["with a row of group names", "Who,,When\nfrom,to,day\n1,2,5\n2,3,5\n", NUMBERS],
    ["with a total", "from,to,weight\n1,2,5\n2,3,5\nTotal,,10\n", NUMBERS],
    ["joined from two files", "from,to\n1,2\nfrom,to\n2,3\n", NUMBERS],
    ["joined from two Excel files", "\ufefffrom,to\r\n1,2\r\n\ufefffrom,to\r\n2,3\r\n", NUMBERS],
    ["with its header in a comment", "# time i j\n20 1 2\n40 2 3\n", NUMBERS],
    ["with a mark on its header", "#source,target\nAnn,Bob\nBob,Cy\n", NAMES],
    ["with # above its row numbers", "#,from,to\n1,p1,p2\n2,p2,p3\n", CODES],
    ["with unknown names over codes", "boss,clerk\np1,p2\np2,p3\n", CODES],
    ["with unknown names and a weight", "boss,clerk,hours\nAnn,Bob,3\nBob,Cy,4\n", NAMES],
    ["with a date before unknown names", "date,boss,clerk\n2021-03-01,Ann,Bob\n2021-03-02,Bob,Cy\n", NAMES],
    [
      "with dates named from and to",
      "boss,clerk,from,to\n1,2,2021-03-01,2021-03-02\n2,3,2021-03-01,2021-04-01\n",
      NUMBERS,
    ],
    ["with ages numbered like endpoints", "pupil,mate,age1,age2\n1,2,9,9\n2,3,9,8\n", NUMBERS],
    ["when its first ids look like names", "node1 node2\nnode3 node4\n", "node1~node2 node3~node4"],
    ["when its first ids are letters", "a,b\nc,d\n", "a~b c~d"],
    ["when its first ids are V1 and V2", "V1,V2\nV2,V3\n", "V1~V2 V2~V3"],
    ["when only its first id is a word", "hub 1\n1 2\n", "1~2 1~hub"],
    ["as a star with whole weights", "0 1 2\n0 2 5\n0 3 1\n", "0~1 0~2 0~3"],
    ["as a weighted triangle", "1 2 1\n2 3 1\n3 1 1\n", "1~2 1~3 2~3"],
    ["with two kinds of node", "Ann,7,5\nBob,7,3\nBob,9,1\nCy,9,1\n", "7~Ann 7~Bob 9~Bob 9~Cy"],
    ["after a count of nodes from 1", "4\n1 2\n2 3\n", `${NUMBERS} 4`],
    ["after a count of edges", "2\n11 12\n12 13\n", "11~12 12~13"],
    ["after two counts on two lines", "4\n2\n1 2\n2 3\n", `${NUMBERS} 4`],
    ["after a size line of two counts", "3 4\n1 2\n2 3\n2 1\n3 2\n", NUMBERS],
    ["after a size line above weights", "4 2\n1 2 0.5\n2 3 0.5\n", `${NUMBERS} 4`],
    ["after a size line of three counts", "4 4 2\n1 2\n2 3\n", `${NUMBERS} 4`],
    ["after a size line of three counts above weights", "% ward\n4 4 2\n1 2 7\n2 3 7\n", `${NUMBERS} 4`],
    ["with ids like 1.0 beside 1.1", "1.0 1.1\n1.1 1.10\n", "1.0~1.1 1.1~1.10"],
    ["with ids like 12E3", "12E3 12000\n1e5 12E3\n", "12000~12E3 12E3~1e5"],
    ["with one accent written in two ways", "Zo\u00eb,a\nZoe\u0308,b\n", "Zo\u00eb~a Zo\u00eb~b"],
    ["with accents as macOS writes them", "Zoe\u0308,a\nZoe\u0308,b\n", "Zoe\u0308~a Zoe\u0308~b"],
    ["with a no-break space after an id", "Ann,Bob\u00a0\nBob,Cy\n", NAMES],
    ["with grouped thousands", '1,"1,040"\n"1,040",2\n', "1040~2 1~1040"],
    ["with spaces in thousands", "1 001;1 002\n1 002;1 003\n", "1 001~1 002 1 002~1 003"],
    ["with full-width digits", "1,２\n2,3\n", NUMBERS],
    ["with Namibia", "ZA,NA\nNA,BW\n", "BW~NA NA~ZA"],
  ])("%s", async (_, text, expected) => {
    expect(outline(await read(text))).toBe(expected);
  });

  test.each([
    "Source,Target",
    "FromNodeId,ToNodeId",
    "src,dst",
    "node1,node2",
    "Node A,Node B",
    "id_1,id_2",
    "i,j",
    "u,v",
    "V1,V2",
    "a,b",
    "ego,alter",
    "person,contact",
    "Sender,Recipient",
    "user_id,friend_id",
    "protein1,protein2",
    "Quelle,Ziel",
    "'from','to'",
  ])("under the header %s", async (header) => {
    expect(outline(await read(`${header}\nAnn,Bob\nBob,Cy\n`))).toBe(NAMES);
  });

  test.each([
    ["UTF-16 without a mark", Buffer.from("Zoë\tŠt\n", "utf16le")],
    ["UTF-16, big end first", Buffer.from("\ufeffZoë\tŠt\n", "utf16le").swap16()],
    ["windows-1252", Buffer.from("Zo\xeb,\x8at\n", "latin1")],
    ["UTF-8 with a stray byte", Buffer.from("Zo\xc3\xab,\x8at\n", "latin1")],
    ["gzip in two members", Buffer.concat([gzipSync("Zoë "), gzipSync("Št\n")])],
    [
      "a zip with a readme",
      zipSync({ "readme.html": Buffer.from("<html>"), "a.edges": Buffer.from("Zoë Št") }),
    ],
  ])("from %s", async (_, bytes) => {
    expect(outline(await read(bytes))).toBe("Zoë~Št");
  });
});

const contacts = (timeOf) =>
  lines(400, (at) => `${timeOf(at)} ${1 + (at % 50)} ${1 + ((at + 1 + (at % 7)) % 50)}`);

test.each([
  ["a sensor's seconds", (at) => 20 * (at >> 1)],
  ["Unix times", (at) => 1385982021 + 7 * at],
  ["fractions of a day", (at) => (at / 7).toFixed(3)],
  ["steps that overlap the ids", (at) => 1 + (at >> 2)],
  ["dates", (at) => `2021-03-${10 + (at >> 5)}`],
])("%s before two ids make a recording", async (_, timeOf) => {
  const { ids, notices } = await read(contacts(timeOf));
  expect(ids.length).toBe(50);
  expect(notices.join()).toContain("--time-column 1 --edge-weight count");
  expect((await read(contacts(timeOf), { timeColumn: "time" })).recording.times.length).toBe(400);
});

describe("an edge list is refused, and a flag settles it", () => {
  test.each([
    ["with times first", "140 1 2\n160 3 4\n", /line 1.*--columns 2,3/, { columns: [2, 3] }, "1~2 3~4"],
    [
      "with Unix times first",
      "1385982021 1 2\n1385982033 3 4\n",
      /--columns 2,3/,
      { columns: [2, 3] },
      "1~2 3~4",
    ],
    ["with row numbers first", "0,p1,p2\n1,p2,p3\n", /--columns 2,3/, { columns: ["2", "3"] }, CODES],
    ["with a relation in the middle", "Ann pp Bob\nBob pp Cy\n", /--columns 1,3/, { columns: [1, 3] }, NAMES],
    [
      "with unknown names, late",
      "ward,boss,clerk\nN,1,2\nS,2,3\n",
      /--columns 2,3/,
      { columns: ["Boss", "clerk"] },
      NUMBERS,
    ],
    [
      "with unknown names over names",
      "boss,clerk\nAnn,Bob\nBob,Cy\n",
      /Line 1.*--header/,
      { header: true },
      NAMES,
    ],
    [
      "with a pair of its own first",
      "Dee,Eve\nAnn,Bob\nBob,Cy\n",
      /--no-header/,
      { header: false },
      `${NAMES} Dee~Eve`,
    ],
    ["with what may be a size line", "4 2\n1 2\n2 3\n", /Line 1.*--header/, { header: true }, `${NUMBERS} 4`],
    [
      "with lists of neighbours",
      "1 2 3 4\n2 3\n3 4\n",
      /Line 1.*adjlist/,
      { format: "adjlist" },
      "1~2 1~3 1~4 2~3 3~4",
    ],
    ["with an unusual separator", "1:2\n2:3\n", /Line 1.*--separator/, { separator: ":" }, NUMBERS],
    [
      "in Cyrillic",
      Buffer.from("\xc8\xe2\xe0\xed,b\n", "latin1"),
      /Line 1.*--encoding/,
      { encoding: "windows-1251" },
      "b~Иван",
    ],
  ])("%s", async (_, text, message, options, expected) => {
    await expect(read(text)).rejects.toMatchObject(refusal(message));
    expect(outline(await read(text, options))).toBe(expected);
  });

  test("with row numbers before many contacts", async () => {
    await expect(read(contacts((at) => at))).rejects.toMatchObject(refusal(/--columns 2,3/));
  });
});

describe("an edge list is refused with the cause", () => {
  test.each([
    ["", /empty/],
    ["# only a comment\n", /no edges/],
    ["p1,\np1,p2\np2,p3\n", /Line 1 lacks/],
    ["source,target\n,p2\n", /Line 2 lacks/],
    ['source,target\n" ",p2\n', /Line 2 lacks/],
    ["a\tb\t1\nb\t\t1\nb\tc\t1\n", /Line 2 lacks/],
    ["1 2\n2 3\n3", /Line 3 lacks/],
    ["from,to\n#DIV/0!,2\n2,3\n", /Line 2 has "#DIV/],
    ["from,to\n1,2\n2,NA\n", /Line 3 has "NA"/],
    ["from,to\nAnn,Bob\nBob,#N/A\n", /Line 3 has "#N\/A"/],
    ["from,to\nAnn,Bob\nLi, A,Bob\n", /Line 3 has 3 cells/],
    ["Ann Bob\nMary Jo Bob\nBob Cy\n", /Line 2 has 3 cells/],
    ['from,to\n"Ann,Bob\nBob,Cy\n', /Line 2 has a quote/],
    [`${lines(600, (at) => `${at},${at + 1}`)}"7,8\n`, /Line 601 has a quote/],
    ["id,age\n1,30\n2,40\n", /No two columns/],
    ["1 2\n\0\0\0\n", /Line 2 holds a NUL/],
    [gzipSync("1 2\n2 3\n").subarray(0, 15), /gzip data is damaged/],
    [zipSync({ "a.csv": Buffer.from("1 2"), "b.csv": Buffer.from("1 2") }), /several files/],
    ["BZh91AY&SY", /bzip2/],
    ["<!DOCTYPE html>\n<html lang=en>", /web page/],
    ["nodedef>name VARCHAR,label VARCHAR\na,b\n", /GDF/],
    ["version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", /Git LFS/],
  ])("%#", async (text, message) => {
    await expect(read(text)).rejects.toMatchObject(refusal(message));
  });

  test("when the columns do not exist", async () => {
    await expect(read("1 2\n", { columns: [1, 3] })).rejects.toMatchObject(refusal(/no column 3/));
    await expect(read("from,to\n1,2\n", { columns: ["from", "b"] })).rejects.toMatchObject(
      refusal(/"from", "to"/),
    );
  });
});

test("all that is merged, dropped or ignored is counted", async () => {
  const rows = ["a,b,Directed,2,x", "b,a,Directed,0,x", "b,b,Undirected,1,x", "b,c,Undirected,,x"];
  expect((await read(["Source,Target,Type,Weight,Note", ...rows].join("\n"))).notices).toEqual([
    'Columns ignored: 2 ("Type", "Note").',
    "Edges of weight 0 kept: 1 (delete those rows if they are no contacts).",
    "Edge weights ignored: 3 (to use them, say --edge-weight Weight).",
    "Edge directions ignored: 2.",
    "Repeated edges merged: 1.",
    "Self-loops dropped: 1.",
  ]);
  expect((await read("1 2\n2 3\n")).notices).toEqual([]);
  expect((await read("1 2\n2 3\n3 l\n")).notices.join()).toMatch(/Line 3 has "l" among ids that are numbers/);
});

test("--bipartite keeps two numberings apart, and --skip-lines keeps the line numbers", async () => {
  expect(outline(await read("user,item\n1,1\n1,2\n", { bipartite: true }))).toBe(
    "left:1~right:1 left:1~right:2",
  );
  await expect(read("7 8\n1 2\n2 3\n3\n", { skipLines: 1 })).rejects.toMatchObject(refusal(/Line 4/));
  expect(outline(await read("7 8\n1 2\n2 3\n", { skipLines: 1 }))).toBe(NUMBERS);
});
