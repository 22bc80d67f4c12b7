import { gexfLines } from "@gnna/formats/export/write-gexf.ts";
import { graphmlLines } from "@gnna/formats/export/write-graphml.ts";
import fc from "fast-check";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { columnOf, edgeColumnOf, networkFromGraphology, read, refusal } from "./support.ts";

const weightsOf = async (text, edgeWeight, more = {}) =>
  edgeColumnOf(await read(text, { edgeWeight, ...more }));
const gexf = (edges) =>
  `<gexf><graph><attributes class="edge"><attribute id="7" title="duration"/></attributes><edges>${edges}</edges></graph></gexf>`;
const lasting = (a, b, value) =>
  `\n<edge source="${a}" target="${b}"><attvalues><attvalue for="7" value="${value}"/></attvalues></edge>`;

describe.each([
  ["a named column", "from,to,Hours\n1,2,2.5\n2,3,1\n", "Hours"],
  ["a column with no name", "1 2 2.5\n2 3 1\n", "3"],
  ["decimal commas", "from;to;weight\n1;2;2,500\n2;3;1\n", "weight"],
  ["KONECT", "% sym posweighted\n1 2 2.5 1200000020\n2 3 1 1200000040\n", "3"],
  ["networkx's data", "1 2 {'kind': 'a, b', 'w': np.float64(2.5)}\n2 3 {'w': 1}\n", "w"],
  ["a matrix", "0 2.5 0\n2.5 0 1\n0 1 0\n", "weight"],
  ["Matrix Market", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 1\n", "weight"],
  ["Pajek", "*Vertices 3\n*Edges\n1 2 2.5 c Blue\n2 3\n", "weight"],
  ["Pajek's matrix", "*Vertices 3\n*Matrix\n0 2.5 0\n2.5 0 1\n0 1 0\n", "weight"],
  ["GML", "graph [ edge [ source 1 target 2 value 2.5 ] edge [ source 2 target 3 value 1 ] ]", "value"],
  [
    "GraphML with a default",
    '<graphml><key id="d" for="edge" attr.name="weight"><default>1</default></key><graph><edge source="1" target="2"><data key="d">2.5</data></edge><edge source="2" target="3"/></graph></graphml>',
    "weight",
  ],
  ["GEXF", gexf('<edge source="1" target="2" weight="2.5"/><edge source="2" target="3"/>'), "weight"],
  ["a GEXF attribute", gexf(lasting(1, 2, 2.5) + lasting(2, 3, 1)), "duration"],
  ["JSON", '{"links":[{"source":1,"target":2,"value":2.5},{"source":2,"target":3,"value":1}]}', "value"],
  ["JSON triples", "[[1,2,2.5],[2,3,1]]", "weight"],
])("weights in %s", (_, text, name) => {
  test("are read when named", async () => {
    expect(await weightsOf(text, name)).toEqual({ "1~2": 2.5, "2~3": 1 });
  });
  test("get a notice with the flag when not", async () => {
    const { edgeColumns, notices } = await read(text);
    expect(edgeColumns).toBeUndefined();
    expect(notices.join()).toContain(`--edge-weight ${name}`);
  });
});

test.each([
  ["repeats add up", "a b 1\na b 1\nb c 0\n", 3, { "a~b": 2, "b~c": 0 }],
  ["both directions count once", "a b 2\nb a 2\nb c 1\nc b 3\n", 3, { "a~b": 2, "b~c": 4 }],
  ["equal sums are no mirror", "a b 1\na b 3\nb a 2\nb a 2\n", 3, { "a~b": 8 }],
  [
    "meetings at two times both count",
    "day,from,to,w\n1,a,b,2\n2,b,a,2\n3,a,b,1\n3,b,a,1\n",
    "w",
    { "a~b": 5 },
  ],
  ["rows count whoever is first", "a b\nb a\nb c\nc c\n", "count", { "a~b": 2, "b~c": 1 }],
  ["a file written both ways counts once", "a b\nb a\nb c\nc b\nb c\nc b\n", "count", { "a~b": 1, "b~c": 2 }],
  ["but not with different times", "time,from,to\n1,a,b\n2,b,a\n", "count", { "a~b": 2 }],
  ["a column named count is the count", "from,to,count\na,b,7\n", "count", { "a~b": 7 }],
  ["two spellings are one pair", "1 2 1\n1 2.0 1\n", 3, { "1~2": 2 }],
])("%s", async (_, text, column, expected) => {
  expect(await weightsOf(text, column)).toEqual(expected);
});

test.each([
  ["from,to,w\na,b,1\nb,c,-2\n", "w", /Line 3 has "-2" for its weight \("w"\)/],
  ["from,to,w\na,b,1\nb,c,\n", "w", /Line 3 has no weight/],
  ["from,to,w\na,b,yes\n", "w", /Line 2 has "yes"/],
  ["from,to,w\na,b,1e999\n", "w", /Line 2 has "1e999"/],
  ['from,to,w\na,b,"1,234"\n', "w", /decimals or thousands/],
  ["from,to,w\na,b,1\n", "hours", /no column named "hours"/],
  ["from,to,w\na,b,1\n", "to", /holds an end/],
  ["1 2 {'w': 1}\n2 3 {}\n", "w", /Line 2 has no weight/],
  ["0 1 0\n1 0 -1\n0 1 0\n", "weight", /Line 2 has "-1"/],
  [gexf(lasting(1, 2, 1) + lasting(2, 3, "long")), "duration", /Line 3 has "long"/],
  [gexf(lasting(1, 2, 1)), "weight", /no "weight".*"duration"/],
  ['[{"source":1,"target":2,"w":1},{"source":2,"target":3}]', "w", /Edge 2 of the list has no weight/],
])("the weights of %j are refused", async (text, edgeWeight, message) => {
  await expect(read(text, { edgeWeight })).rejects.toMatchObject(refusal(message));
});

test("no order of the rows changes a bit of any weight", async () => {
  const row = fc.tuple(
    fc.nat(2),
    fc.nat(2),
    fc.integer({ min: 1, max: 99_999 }).map((n) => n / 10_000),
  );
  const rows = fc.array(row, { minLength: 1, maxLength: 30 });
  const weigh = (list) => weightsOf(["from,to,w", ...list].join("\n"), "w");
  const property = fc.asyncProperty(rows, async (list) => {
    const forward = list.map(([a, b, weight]) => [a, b + 3, weight]);
    const weights = await weigh(forward);
    expect(await weigh(forward.toReversed())).toEqual(weights);
    const sums = {};
    for (const [a, b, weight] of forward.sort((x, y) => x[2] - y[2]))
      sums[`${a}~${b}`] = (sums[`${a}~${b}`] ?? 0) + weight;
    expect(weights).toEqual(sums);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a graphology graph gives weights and costs", () => {
  const graph = new Graph({ multi: true });
  graph.mergeEdge("a", "b", { hours: 2, price: 5 });
  graph.mergeEdge("a", "b", { hours: 3, price: 5 });
  const network = networkFromGraphology(graph, {
    edgeWeight: "hours",
    cost: { of: "edges", column: "price" },
  });
  expect([edgeColumnOf(network), edgeColumnOf(network, "cost")]).toEqual([{ "a~b": 5 }, { "a~b": 5 }]);
  graph.mergeEdge("b", "c");
  expect(() => networkFromGraphology(graph, { edgeWeight: "hours" })).toThrow(
    /between "b" and "c" has no weight/,
  );
});

test.each([gexfLines, graphmlLines])("an export keeps the weights", async (linesOf) => {
  const network = await read("a b 0.1\na b 0.2\nb c 0\n", { edgeWeight: 3 });
  expect(await weightsOf([...linesOf(network)].join("\n"), "weight")).toEqual({ "a~b": 0.1 + 0.2, "b~c": 0 });
});

describe("costs", () => {
  const ofEdges = { cost: { of: "edges", column: "price" } };
  const ofNodes = { cost: { of: "nodes", column: "Price" } };

  test("of a repeated edge must agree", async () => {
    const text = "from,to,price\na,b,2\nb,c,0\nb,a,2\n";
    expect(edgeColumnOf(await read(text, ofEdges), "cost")).toEqual({ "a~b": 2, "b~c": 0 });
    await expect(read(`${text}a,b,3\n`, ofEdges)).rejects.toMatchObject(refusal(/^file: Line 2 .* Line 5 /));
  });

  test("of nodes stay in their column", async () => {
    expect(columnOf(await read("a b\n", ofNodes, "id,price\na,1\nb,0\n"), "price")).toEqual({ a: 1, b: 0 });
  });

  test.each(["-1", "", "dear"])("of %j are refused by line", async (cost) => {
    const fault = refusal(/Line 3 .*cost/);
    await expect(read(`from,to,price\na,b,1\nb,c,${cost}\n`, ofEdges)).rejects.toMatchObject(fault);
    await expect(read("a b\n", ofNodes, `id,price\na,1\nb,${cost}\n`)).rejects.toMatchObject(fault);
    const gml = `graph [\nnode [ id 1 price 1 ]\nnode [ id 2 price "${cost}" ]\nedge [ source 1 target 2 ] ]`;
    await expect(read(gml, ofNodes)).rejects.toMatchObject(fault);
  });
});
