// Damaged files must be read or refused with an InputError: never a crash, and never a hang.
// GNNA_RUNS sets the number of mutants of each file.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { InputError } from "@gnna/core/input-error.ts";
import { packDataset, unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { fileOf, read, readPlan } from "./support.ts";
import { WRITERS } from "./writers.ts";

const RUNS = Number(process.env.GNNA_RUNS ?? 100);
const TOKENS = [
  ...'"\\,;|\t \n\r#%*[]{}()<>&:-.0=\0é',
  '""',
  "1e999",
  "99999999999",
  "-1",
  "null",
  "NA",
  "[]",
  "{}",
  "__proto__",
  "&#0;",
  "\ufeff",
  "*Matrix\n",
  "*Vector\n",
  "sep=",
  "```\n",
];
const FLAGS = [
  {},
  {},
  {},
  { header: true },
  { header: false },
  { columns: [2, 1] },
  { bipartite: true },
  { skipLines: 1 },
  { separator: "," },
  { edgeWeight: "weight" },
  { edgeWeight: "count", timeColumn: 1 },
  { timeColumn: 3 },
  ...["matrix", "adjlist", "mtx", "pajek", "gml", "json", "gexf", "metis", "dimacs", "dl", "tgf", "lgl"].map(
    (format) => ({ format }),
  ),
];

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const at = below(bytes.length + 1);
    const from = below(bytes.length);
    const inserted = [
      Buffer.from(TOKENS[below(TOKENS.length)]),
      Buffer.of(below(256)),
      bytes.subarray(from, from + below(30)),
      Buffer.of(),
    ][below(4)];
    const removed = [0, inserted.length, below(10), below(bytes.length)][below(4)];
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

const folder = new URL("fixtures/", import.meta.url);
const sample = {
  ids: ["a", "b c", "é", "4"],
  edges: [
    [0, 1],
    [1, 2],
    [2, 0],
  ],
};
const EDGES = "a b\nb c\n";
const network = await read(EDGES);
const workbook = await writeWorkbook(
  [
    ["id", "age"],
    ["a", 1],
    ["b", 2],
    ["c", 3],
  ].map((row) => row.map((value) => ({ value }))),
).toBuffer();

// Unpacking checks that the graph is well formed.
const asNetwork = async (bytes, options) => unpackDataset(packDataset(await read(bytes, options)));
const asTable = async (bytes) => unpackDataset(packDataset(await read(EDGES, {}, bytes)));
const asPlan = (bytes) => readPlan(fileOf(bytes), network);

test.each([
  ...readdirSync(folder, { recursive: true })
    .filter((name) => /\.|^out/.test(name) && !/^reported.*csv$/.test(name))
    .map((name) => [name, readFileSync(new URL(name, folder)), asNetwork]),
  ...Object.entries(WRITERS).map(([name, { write }]) => [name, write(sample), asNetwork]),
  ["a dense Matrix Market file", "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", asNetwork],
  [
    "a Pajek project",
    "*Vertices 3 1\n*Matrix\n1 1\n*Arcslist\n1 2 3\n*Vector age\n*Vertices 3\n1\n2\n3\n",
    asNetwork,
  ],
  ["Cytoscape JSON", '{"elements":[{"data":{"id":"a"}},{"data":{"source":"a","target":["b"]}}]}', asNetwork],
  ["a DL matrix", "dl n=2 format=lowerhalf\nlabels embedded\ndata:\na b\na 0\nb 1 0\n", asNetwork],
  ["DL lists", "dl nr=2 nc=1 format=edgelist2\nrow labels:\na,b\ndata:\n1 1 2\n2 1\n", asNetwork],
  ["DOT", 'graph { edge [weight=2]; a -- {b "c d"}; subgraph s { e [age=3] } }', asNetwork],
  [
    "a dated recording",
    "day,from,to,role_a,role_b\n31/01/2024 9:30,a,b,x,y\n1 Feb 2024,b,c,y,x\n",
    asNetwork,
  ],
  ["gzip", gzipSync(EDGES), asNetwork],
  ["zip", zipSync({ "a.txt": Buffer.from(EDGES.repeat(9)) }, { mtime: "2020-01-01" }), asNetwork],
  ["a node table", 'Ward\nid;Age (%);"x"\na;1,5;yes\nb;2;no\nc;3 000;NA\n', asTable],
  ["a workbook", workbook, asTable],
  ["a node plan", "node,effect\na,0.5\n'=b,1\n", asPlan],
  ["an edge plan", "a b\nc b\n", asPlan],
])(
  "mutants of %s",
  async (name, original, open) => {
    const random = randomStream(`mutants of ${name}`, 1);
    const crashes = [];
    for (let run = 0; run < RUNS; run++) {
      const bytes = mutate(original, random);
      const options = FLAGS[Math.floor(random() * FLAGS.length)];
      await open(bytes, options).catch((error) => {
        if (!(error instanceof InputError))
          crashes.push({ text: bytes.toString("latin1"), options, stack: error.stack });
      });
    }
    expect(crashes.slice(0, 2)).toEqual([]);
  },
  600 * RUNS,
);
