import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { InputError } from "@gnna/core/input-error.ts";
import { unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { closeStudy, preparedStudySchema } from "@gnna/core/study/prepared-study.ts";
import { expect, test } from "vitest";
import { scratchFolders } from "../../../../test/support/command.ts";
import { writeStudy } from "../../../../test/support/studies.ts";

const newFolder = scratchFolders();
const prepare = (changes) => loadStudy(writeStudy(newFolder(), changes));
const upTo = (count) => [...Array(count).keys()];

test("networks × models × rates become experiments, and a model's own settings win", async () => {
  const study = await prepare({
    networks: ["town.txt", { name: "Aged town", file: "town.txt", nodes: "people.csv" }],
    models: [
      {
        model: "dismantling",
        networks: "aged town",
        budgets: ["10%", 12, 3],
        methods: ["Degree", "Column:AGE"],
      },
      { model: "sis", target: "edges", beta: [0.1, 0.2], mu: 0.5, networks: "town" },
    ],
    simulate: true,
  });
  expect(preparedStudySchema.safeParse(closeStudy(study)).error).toBeUndefined();
  expect(study.experiments.map(({ name }) => name)).toEqual([
    "town-sis-edges-beta0.1-mu0.5",
    "town-sis-edges-beta0.2-mu0.5",
    "aged-town-dismantling",
  ]);
  const [edges, , dismantling] = study.experiments;
  expect(edges.budgets).toEqual([5, Math.round(study.networks[0].edges / 10)]);
  expect(edges.simulation).toBeDefined();
  expect(dismantling).toMatchObject({
    budgets: [3, 12],
    methods: ["degree", "column:age"],
    simulation: undefined,
  });
  expect(study.notices).toContainEqual(expect.stringMatching(/Aged town: Budgets that come to the same/));
});

test("names that are paths, or differ only in case, give distinct plain file names", async () => {
  const networks = ["../../A", "a", "<>"].map((name) => ({ name, file: "town.txt" }));
  const { experiments } = await prepare({ networks, models: "dismantling" });
  expect(experiments.map(({ name }) => name)).toEqual(["a-dismantling", "a-dismantling-2", "dismantling"]);
});

test("largestComponent keeps each node's columns, and drawRates stays within its bounds", async () => {
  const folder = newFolder();
  const entry = {
    file: "two.txt",
    nodes: "two.csv",
    largestComponent: true,
    drawRates: { beta: 0.2, mu: 0.5 },
  };
  const file = writeStudy(folder, { networks: [entry], models: "sis", budgets: 1 });
  writeFileSync(join(folder, "two.txt"), "1 2\n3 4\n4 5\n");
  writeFileSync(join(folder, "two.csv"), "id,age\n1,10\n2,20\n3,30\n4,40\n5,50\n6,60\n");
  const [{ ids, packed }] = (await loadStudy(file)).networks;
  const { graph, columns } = unpackDataset(packed);
  expect([ids, [...columns.get("age")], [...graph.neighbors]]).toEqual([
    ["4", "3", "5"],
    [40, 30, 50],
    [1, 2, 0, 0],
  ]);
  expect(columns.get("beta").every((beta) => beta > 0 && beta <= 0.2)).toBe(true);
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252 and CR LF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1")],
])("a study saved with %s is the same study", async (_, encode) => {
  const file = writeStudy(newFolder(), { title: "Besançon" });
  const clean = await loadStudy(file);
  writeFileSync(file, encode(readFileSync(file, "utf8")));
  expect(await loadStudy(file)).toEqual(clean);
});

test.each([
  [{ networks: ["town.txt", "gone.txt"] }, /network gone: .*gone\.txt/],
  [{ networks: ["town.txt", "./town.txt"] }, /Two networks are called town/],
  [{ models: [{ model: "dismantling", networks: "city" }] }, /no network called city/],
  [{ models: "sis" }, /sis on town: The sis model needs beta/],
  [{ models: [{ model: "dismantling", beta: 0.1 }] }, /Dismantling has no beta/],
  [{ networks: "town.txt", models: [{ model: "sird", beta: 0.1, mu: 0.5 }] }, /ifr or an age column/],
  [{ budgets: [5, 121] }, /budget 121 is more than/],
  [{ budgets: 0.05 }, /For a share, write 5%/],
  [{ budgets: undefined }, /no budgets/],
  [{ methods: ["gnna", "degre"] }, /degre/],
  [{ surface: { weights: ["w1.1", "w3.0"] } }, /two different ones of w0\.0, w1\.0/],
  [
    { networks: "gone.txt", seeds: upTo(1000), budgets: upTo(100) },
    /200,000 cells, and the limit is 100,000/,
  ],
  [{ title: "x".repeat(1 << 20) }, /over 1 MiB/],
])("fault %# is found before any work", async (changes, message) => {
  const error = await prepare(changes).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/ \(?--[a-z]/);
});
