import { gzipSync } from "node:zlib";
import { buildNetwork } from "@gnna/core/network/build-network.ts";
import { packDataset, unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { gexfLines } from "@gnna/formats/export/write-gexf.ts";
import { graphmlLines } from "@gnna/formats/export/write-graphml.ts";
import { planFromIds } from "@gnna/formats/plan-ids.ts";
import fc from "fast-check";
import { UndirectedGraph } from "graphology";
import gexf from "graphology-gexf";
import graphml from "graphology-graphml";
import { describe, expect, test } from "vitest";
import { networkOf, randomEdges } from "../../../test/support/graphs.ts";
import { columnOf, networkFromGraphology, outline, read } from "./support.ts";
import { graphologyOf, WRITERS } from "./writers.ts";

const RUNS = { seed: 1, numRuns: Number(process.env.GNNA_RUNS ?? 60) };

const piece = fc.constantFrom(..."ab07 ,;|#%\"'<>&=[]{}()*\\é嘉😀", "&amp;", "__proto__", "graph");
const id = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join("").trim());
// Left out: 7,0 is the number 7, and graphology loses the edges of a node named __proto__.
const samples = fc
  .uniqueArray(
    id.filter((text) => text !== "" && text !== "__proto__" && !/^\d+,0+$/.test(text)),
    { minLength: 3, maxLength: 9 },
  )
  .chain((ids) => {
    const end = fc.nat(ids.length - 1);
    const edge = fc.tuple(end, end).filter(([a, b]) => a !== b);
    return fc.record({ ids: fc.constant(ids), edges: fc.array(edge, { minLength: 1, maxLength: 15 }) });
  });
const savings = fc.constantFrom(
  (text) => text,
  (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => gzipSync(text),
);

function expectedOutline({ ids, edges }, { isNumbered, dropsIsolated } = {}) {
  const nameOf = (at) => (isNumbered ? String(at + 1) : ids[at]);
  const pairs = new Set(edges.map((edge) => edge.map(nameOf).sort().join("~")));
  const isolated = dropsIsolated ? [] : [...ids.keys()].filter((at) => !edges.flat().includes(at));
  return [...[...pairs].sort(), ...isolated.map(nameOf).sort()].join(" ");
}

test.each(Object.entries(WRITERS))("any network reads back from %s", async (_, writer) => {
  const property = fc.asyncProperty(samples, savings, async (sample, save) => {
    expect(outline(await read(save(writer.write(sample)), writer.options))).toBe(
      expectedOutline(sample, writer),
    );
  });
  await fc.assert(property, RUNS);
});

test("a graphology graph becomes the same network, with its attributes", () => {
  const property = fc.property(samples, (sample) => {
    const graph = graphologyOf(sample);
    graph.forEachNode((node) =>
      graph.mergeNodeAttributes(node, { Age: node.length / 7, immune: false, shape: {} }),
    );
    const network = networkFromGraphology(graph);
    expect(outline(network)).toBe(expectedOutline(sample));
    expect([...network.columns.keys()]).toEqual(["age", "immune"]);
    expect([...network.columns.get("age")]).toEqual(network.ids.map((node) => node.length / 7));
  });
  fc.assert(property, RUNS);
});

test("nodes are in order of degree and then of id, whether ids are numbers or not", () => {
  const numbers = fc.uniqueArray(fc.nat(2e9).map(String), { minLength: 1 });
  const small = fc.uniqueArray(fc.nat(9e8).map(String), { minLength: 1 });
  const property = fc.property(
    fc.oneof(numbers, small, fc.uniqueArray(id, { minLength: 1 })),
    fc.array(fc.nat(), { maxLength: 8 }),
    (ids, picks) => {
      const { graph, ids: ordered } = buildNetwork({
        ids,
        ends: Int32Array.from(picks.flatMap((pick) => [0, pick % ids.length])),
      });
      const degrees = new Map(
        ordered.map((name, node) => [name, graph.offsets[node + 1] - graph.offsets[node]]),
      );
      expect(ordered).toEqual(
        ids.toSorted((a, b) => degrees.get(b) - degrees.get(a) || a.length - b.length || (a < b ? -1 : 1)),
      );
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 300 });
});

test("rows are ascending and mirrored, for hubs as for leaves", () => {
  const edges = randomEdges(500, 3000, 1);
  const network = networkOf(500, edges);
  expect(network.graph.offsets[1]).toBeGreaterThan(32);
  expect(() => unpackDataset(packDataset(network))).not.toThrow();
  const ids = Array.from({ length: 500 }, (_, at) => String(at));
  expect(outline(network)).toBe(expectedOutline({ ids, edges: edges.filter(([a, b]) => a !== b) }));
});

test("thousands of names and long numbers each get one node", async () => {
  const nameOf = (at) => (at % 2 ? `person ${at}` : String(1e12 + at));
  const ring = Array.from({ length: 5000 }, (_, at) => `${nameOf(at)},${nameOf((at + 1) % 5000)}`);
  const { graph, ids } = await read(["from,to", ...ring].join("\n"));
  expect([graph.edgeCount, ids.toSorted()]).toEqual([5000, ring.map((_, at) => nameOf(at)).sort()]);
});

describe.each([
  ["GEXF", gexfLines, gexf],
  ["GraphML", graphmlLines, graphml],
])("an export as %s", (_, linesOf, peer) => {
  test("reads back with its columns", async () => {
    const property = fc.asyncProperty(samples, async (sample) => {
      const ids = sample.ids.map((name, at) => (at === 0 ? `${name}\n\tx` : name));
      const columns = new Map([["a&b", Float64Array.from(ids, (_, at) => (at ? at / 3 : Number.NaN))]]);
      const textColumns = new Map([["label", ids.map((name) => `<${name}>`)]]);
      const network = buildNetwork({ ids, ends: Int32Array.from(sample.edges.flat()), columns, textColumns });
      const again = await read([...linesOf(network)].join("\n"));
      expect(again).toMatchObject({
        graph: network.graph,
        ids: network.ids,
        columns: network.columns,
        textColumns: network.textColumns,
      });
    });
    await fc.assert(property, RUNS);
  });

  test("shows graphology's parser the plan", async () => {
    const network = await read("from,to\n<b>x</b>,=1+1\n=1+1,c\n");
    const exported = (items) => [...linesOf(network, planFromIds(network, items))].join("\n");
    const byNodes = peer.parse(UndirectedGraph, exported(["<b>x</b>"]));
    expect([byNodes.order, byNodes.size, byNodes.filterNodes((_, { in_plan }) => in_plan)]).toEqual([
      3,
      2,
      ["<b>x</b>"],
    ]);
    const byEdges = peer.parse(UndirectedGraph, exported([["c", "=1+1"]]));
    expect(byEdges.filterEdges((_, { in_plan }) => in_plan)).toEqual([byEdges.edge("c", "=1+1")]);
    expect(columnOf(await read(exported(["c"])), "in_plan")).toEqual({ "<b>x</b>": 0, "=1+1": 0, c: 1 });
  });
});
