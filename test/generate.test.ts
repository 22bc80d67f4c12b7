import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "./support/command.ts";

const folder = scratchFolders();

test.each([
  ["contact", ["age", "ifr"]],
  ["erdos-renyi --degree 2", []],
  ["barabasi-albert --beta 0.2 --mu 0.5", ["beta", "mu"]],
  ["watts-strogatz", []],
  ["communities", ["community"]],
])("generate %s writes files that read back whole", async (words, columns) => {
  const made = await gnnaJson(["generate", ...words.split(" "), "--size", 500, "--out", folder()]);
  const network = await loadNetwork(made.files.network, { nodes: made.files.nodes });
  expect(network.graph).toMatchObject({ nodeCount: 500, edgeCount: made.edges });
  expect([...network.columns.keys()]).toEqual(columns);
});

test("built-in mixing is labelled synthetic, and files are replaced only when asked", async () => {
  const cwd = folder();
  const run = (...flags) => gnna(["generate", "contact", "--size", 300, ...flags], { cwd });
  const read = (name) => readFileSync(join(cwd, "contact", name), "utf8");
  expect((await run()).stdout).toContain("synthetic");
  expect(read("about.txt")).toContain("synthetic");
  const first = read("network.txt");
  expect(await run("--seed", 2)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(read("network.txt")).toBe(first);

  writeFileSync(join(cwd, "m.csv"), "6,3\n1.5,4\n");
  writeFileSync(join(cwd, "a.csv"), "0,100\n50,200\n");
  expect((await run("--matrix", "m.csv", "--ages", "a.csv", "--force")).status).toBe(0);
  expect(read("about.txt")).not.toContain("synthetic");
  expect(read("network.txt")).not.toBe(first);
});

test("rates keep a network's ids and columns, whatever the order of its rows", async () => {
  const cwd = folder();
  const rows = ["=1+1,b", 'b,"c, d"', "b,007"];
  writeFileSync(join(cwd, "one.csv"), ["source,target", ...rows].join("\n"));
  writeFileSync(join(cwd, "two.csv"), ["source,target", ...rows.toReversed()].join("\n"));
  writeFileSync(join(cwd, "nodes.csv"), 'id,age,town\nb,1,x\n007,2,y\n"c, d",3,z\n=1+1,4,x\nalone,5,y\n');
  for (const name of ["one", "two"]) {
    const flags = ["--nodes", "nodes.csv", "--beta", 0.2, "--out", `${name}.rates.csv`];
    await gnnaJson(["generate", "rates", `${name}.csv`, ...flags], { cwd });
  }
  expect(readFileSync(join(cwd, "one.rates.csv"))).toEqual(readFileSync(join(cwd, "two.rates.csv")));
  const network = await loadNetwork(join(cwd, "one.csv"), { nodes: join(cwd, "one.rates.csv") });
  expect(network.ids.toSorted()).toEqual(["007", "=1+1", "alone", "b", "c, d"]);
  expect([...network.columns.keys(), ...network.textColumns.keys()]).toEqual(["age", "beta", "town"]);
});

test.each([
  ["contact --matrix m.csv", "go together"],
  ["contact --matrix m.csv --ages a.csv", "no such file"],
  ["contact --beta 2", "--beta"],
  ["contact --out taken/inside", "a file is in the way"],
  ["erdos-renyi --size 5", "at most 4"],
  ["watts-strogatz --degree 3", "even"],
  ["barabasi-albert --size 10000000 --degree 100", "limit"],
  ["rates taken", "--beta, --mu or both"],
])("generate %s is refused with the cause", async (words, cause) => {
  const cwd = folder();
  writeFileSync(join(cwd, "taken"), "1 2\n");
  const args = words.split(" ");
  const { status, stderr } = await gnna(["generate", ...args], { cwd });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(join(cwd, args[0]))).toBe(false);
});
