// Downloads made-up files from a server on loopback. No test here asks for a real address.
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { fingerprint, readChecksums, sha256, verify } from "../../bench/download/checksums.ts";
import * as edges from "../../bench/download/edges.ts";
import { fetchDatasets } from "../../bench/download/fetch-datasets.ts";
import { splitRecording } from "../../bench/download/recordings.ts";
import { costTable } from "../../bench/download/records.ts";
import { DATASETS } from "../../bench/download.ts";
import { readFigures } from "../../bench/shared/figures.ts";
import { scratchFolders } from "../support/command.ts";
import { hasRealFiles, realData } from "../support/real-data.ts";

describe("downloading", async () => {
  const [PUBLISHED, PREPARED] = ["# a path\n7 5\n5 7\n7 9\n", "0 1\n1 2\n"];
  const newFolder = scratchFolders();
  let [folder, served, requests, log] = [];
  const server = createServer((request, response) => {
    const name = request.url.slice(1);
    requests.push(name);
    if (served[name] === "cut off")
      response.writeHead(200, { "content-length": 99 }).write("7", () => response.destroy());
    else response.writeHead(name in served ? 200 : 404).end(served[name]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterAll(() => server.close());
  beforeEach(() => {
    [folder, served] = [newFolder(), { held: PUBLISHED, unseen: PUBLISHED }];
  });

  // Of `held` the published bytes are known, and of `unseen` only the network.
  const checksums = [
    { file: "published/held", kind: "sha256", value: sha256(PUBLISHED) },
    { file: "held.txt.gz", kind: "sha256", value: sha256(PREPARED) },
    { file: "unseen.txt.gz", kind: "fingerprint", value: fingerprint("0 1\n0 2\n") },
  ];
  const datasets = ["held", "unseen"].map((name) => ({
    name,
    credit: "CC0",
    sources: [{ url: `http://127.0.0.1:${server.address().port}/${name}`, file: `published/${name}` }],
    files: [`${name}.txt.gz`],
    prepare: (bytes) => [edges.writeEdgeList(edges.renumbered(edges.readEdgeList(bytes.toString())))],
  }));
  function download() {
    [requests, log] = [[], []];
    return fetchDatasets(datasets, checksums, folder, (line) => log.push(line));
  }
  const prepared = (name) => gunzipSync(readFileSync(join(folder, `${name}.txt.gz`))).toString();
  const savedOf = (name) => readdirSync(folder, { recursive: true }).filter((file) => file.includes(name));

  test("prepares each file, names its licence, and then fetches nothing again", async () => {
    expect(await download()).toEqual([]);
    expect(["held", "unseen"].map(prepared)).toEqual([PREPARED, PREPARED]);
    expect(log).toEqual(["held: prepared. CC0.", "unseen: prepared. CC0."]);
    expect(await download()).toEqual([]);
    expect(requests).toEqual([]);
  });

  test.each([
    ["a missing file", undefined, /\/held could not be fetched \(status 404\)/],
    ["a broken connection", "cut off", /\/held could not be fetched/],
    ["other bytes", "5 7\n7 9\n", /published\/held is refused: its sha256 is \w{64}, not \w{64}/],
  ])("%s fails by name, costs no other, and alone is fetched again", async (_, content, message) => {
    served = { unseen: PUBLISHED, ...(content && { held: content }) };
    expect(await download()).toEqual(["held"]);
    expect(log[0]).toMatch(message);
    expect(savedOf("held")).toEqual([]);
    expect(prepared("unseen")).toBe(PREPARED);

    served.held = PUBLISHED;
    expect(await download()).toEqual([]);
    expect(requests).toEqual(["held"]);
  });

  test("another network is refused by its fingerprint, and its download is not kept", async () => {
    served.unseen = "5 7\n7 9\n9 5\n";
    expect(await download()).toEqual(["unseen"]);
    expect(log[1]).toMatch(/unseen.txt.gz is refused: its fingerprint/);
    expect(savedOf("unseen")).toEqual([]);
  });

  test("a file that was saved by hand is checked and used, and never replaced", async () => {
    mkdirSync(join(folder, "published"));
    writeFileSync(join(folder, "published/held"), "1 2\n");
    writeFileSync(join(folder, "published/unseen"), PUBLISHED);
    expect(await download()).toEqual(["held"]);
    expect(requests).toEqual([]);
    expect(readFileSync(join(folder, "published/held"), "utf8")).toBe("1 2\n");
    expect(existsSync(join(folder, "unseen.txt.gz"))).toBe(true);
  });
});

describe("preparing", () => {
  test("adjacency lists keep their numbers, and costs their digits", () => {
    expect(edges.writeEdgeList(edges.readAdjacencyList("4 \n0: 3 1 \n1: 0 1 \n2: \n3: 0"))).toBe(
      "0 1\n0 3\n",
    );
    expect(costTable("0.50\r\n1\r\n")).toBe("id,cost\n0,0.50\n1,1\n");
  });

  test("the largest component is numbered by id or by appearance", () => {
    const kept = edges.largestComponent(edges.readEdgeList("1 2 {}\n30\t4\n30 10 \n"));
    expect(edges.writeEdgeList(edges.renumbered(kept))).toBe("0 2\n1 2\n");
    expect(edges.writeEdgeList(edges.renumbered(kept, "appearance"))).toBe("0 1\n0 2\n");
  });

  test("a pickle in igraph's form gives its edges, and another is refused", () => {
    // Python's pickle of igraph.Graph(3, [(0, 1), (2, 1)], False, {}, {"name": ["0", "1", "2"]}, {}).
    const pickle =
      "8004954d000000000000008c06696772617068948c054772617068949394284b035d94284b004b0186944b024b01869465897d947d948c046e616d65945d94288c0130948c0131948c01329465737d94749452947d94622e";
    expect(edges.writeEdgeList(edges.readPickledGraph(Buffer.from(pickle, "hex")))).toBe("0 1\n1 2\n");
    expect(() => edges.readPickledGraph(Buffer.from("80044b012e", "hex"))).toThrow(
      "not a pickled igraph graph",
    );
  });

  test("a recording is counted whole, and cut into early rows and late counts", () => {
    expect(splitRecording("20\t9\t5\tMED\tADM\n40 5 9\n100 5 9\n120 12 9\n", 100)).toEqual([
      "0 1 3\n1 2 1\n",
      "time,source,target\n20,0,1\n40,0,1\n",
      "0 1 1\n1 2 1\n",
    ]);
  });

  test("a fingerprint ignores numbering, but tells apart two trees with the same degrees", () => {
    const spider = "0 1\n1 2\n2 3\n3 4\n2 5\n";
    expect(fingerprint("9 8\n8 7\n7 6\n6 5\n7 0\n")).toBe(fingerprint(spider));
    expect(fingerprint("0 1\n1 2\n2 3\n3 4\n1 5\n")).not.toBe(fingerprint(spider));
  });
});

describe("the catalogue", () => {
  const checksums = new Map(readChecksums().map((checksum) => [checksum.file, checksum]));

  test("has every network of the figures, and a checksum for each file that it prepares", () => {
    const tables = readdirSync(new URL("../../bench/figures", import.meta.url)).filter((name) =>
      name.endsWith(".csv"),
    );
    const networks = new Set(
      tables.flatMap((name) => readFigures(name.slice(0, -4)).map(({ network }) => network)),
    );
    expect(DATASETS.map(({ name }) => name)).toEqual(expect.arrayContaining([...networks]));
    expect(DATASETS.flatMap(({ files }) => files).filter((file) => !checksums.has(file))).toEqual([]);
  });

  // `town` has no source, so a change to the generator that would break the download always shows here.
  const atHand = DATASETS.filter(({ sources }) =>
    sources.every(({ file }) => checksums.has(file) && hasRealFiles(file)),
  );
  test.each(atHand)("prepares $name as its checksums say", ({ sources, files, prepare }) => {
    const contents = prepare(...sources.map(({ file }) => readFileSync(realData(file))));
    for (const [at, file] of files.entries())
      expect(() => verify(checksums.get(file), contents[at])).not.toThrow();
  });
});
