// The fixtures are small files of the kinds that other tools are reported to misread.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { hasRealFiles, realData } from "../../../test/support/real-data.ts";
import { columnOf, outline, read, refusal } from "./support.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const counts = ({ graph }) => [graph.nodeCount, graph.edgeCount];
const REFUSALS = {
  "blank-endpoint.csv": /Line 3/,
  "header-only.csv": /no edges/,
};

test.each(parse(fixture("expected.csv"), { columns: true }))(
  "$file: $note",
  async ({ file, nodes, edges }) => {
    if (file in REFUSALS) await expect(read(fixture(file))).rejects.toMatchObject(refusal(REFUSALS[file]));
    if (nodes === "refuse") return;
    const network = await read(fixture(file), {});
    expect(counts(network)).toEqual([Number(nodes), Number(edges)]);
  },
);

test.each([
  ["both-ways.txt", /Repeated edges merged: 2.*Self-loops dropped: 1/],
  ["undeclared-node.gexf", /only edges name: 1 .*"c"/],
  ["excel.csv", /weights ignored: 2/],
  ["float-ids.csv", /"2.0" is 2/],
  ["pajek-mixed.net", /directions ignored: 2/],
])("%s gets its notice", async (file, notice) => {
  expect((await read(fixture(file))).notices.join(" ")).toMatch(notice);
});

test("ids and columns are the file's own", async () => {
  expect(outline(await read(fixture("long-ids.txt")))).toBe(
    "007~7 007~9007199254740993 9007199254740992~9007199254740993",
  );
  expect(outline(await read(fixture("float-ids.csv")))).toBe("100000~3 1~100000 1~2 2~3");
  expect(outline(await read(fixture("excel-unicode.txt")))).toBe("Jürgen~Zoë Jürgen~Åsa");
  expect(columnOf(await read(fixture("no-namespace.graphml")), "age")).toEqual({ a: 71, b: 8, c: 40 });
});

describe("published files", () => {
  const published = (name, options) => read(readFileSync(realData(`data/published/${name}`)), options);

  /** Each node's colour after rounds of hashing its neighbours' colours, which no renumbering changes. */
  function fingerprint({ graph: { nodeCount, offsets, neighbors } }) {
    let colours = new Int32Array(nodeCount).fill(1);
    for (let round = 0; round < 6; round++) {
      const mixed = colours.map((colour) => Math.imul(colour ^ (colour >>> 15), 0x2c1b3c6d));
      colours = colours.map((own, node) =>
        neighbors.subarray(offsets[node], offsets[node + 1]).reduce((sum, other) => sum + mixed[other], own),
      );
    }
    return colours.sort();
  }

  const emails = ["email.net", "ia-email-univ.mtx", "out.arenas-email"];
  const has = (...names) => hasRealFiles(...names.map((name) => `data/published/${name}`));

  test.runIf(has(...emails))("the three e-mail files are one network", async () => {
    const [pajek, mtx, konect] = await Promise.all(emails.map((name) => published(name)));
    expect([pajek, mtx, konect].map(counts)).toEqual(Array(3).fill([1133, 5451]));
    expect(outline(mtx)).toBe(outline(konect));
    expect(fingerprint(pajek)).toEqual(fingerprint(mtx));
  });

  test.runIf(has("routes.dat.gz"))("OpenFlights routes need their columns named", async () => {
    await expect(published("routes.dat.gz")).rejects.toMatchObject(refusal(/--columns 3,5/));
    expect(counts(await published("routes.dat.gz", { columns: [3, 5] }))).toEqual([3425, 19256]);
  });
});
