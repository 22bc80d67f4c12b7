import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseStudy } from "@gnna/api/study/parse-study.ts";
import { studyJsonSchema } from "@gnna/api/study/study-file.ts";
import { InputError } from "@gnna/core/input-error.ts";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../../../test/support/command.ts";

const CLEAN = `networks:
  - file: a.txt
    skipLines: 2
models:
  - model: sis
    beta: [0.1, 0.2]
    mu: 0.5
budgets: [1%, 20]
simulate: true
`;
const read = (text) => parseStudy(text, "study.yaml");

describe("the published JSON Schema", () => {
  test("is the one that gnna checks against (vitest -u writes it anew)", async () => {
    const text = `${JSON.stringify(studyJsonSchema(), null, 2)}\n`;
    await expect(text).toMatchFileSnapshot(join(ROOT, "docs/study.schema.json"));
  });

  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(readFileSync(join(ROOT, "docs/study.schema.json"), "utf8")),
  );
  const examples = ["dismantling", "sis", "sis-node-rates", "edge-immunisation", "sird", "dblp", "demo"];
  test.each(examples)("and gnna both accept examples/%s.yaml", (name) => {
    const text = readFileSync(join(ROOT, "examples", `${name}.yaml`), "utf8");
    expect(validate(parse(text))).toBe(true);
    expect(read(text)).toMatchObject(parse(text));
  });

  test("marks a misspelt key and a rate over 1", () => {
    expect(validate(parse(CLEAN.replace("budgets", "budget")))).toBe(false);
    expect(validate(parse(CLEAN.replace("0.2", "2")))).toBe(false);
  });
});

test.each([
  ["capitals", CLEAN.replace(/\w+:|sis|true/g, (word) => word.toUpperCase())],
  ["snake_case keys", CLEAN.replace("skipLines", "skip_lines")],
  ["yes for true", CLEAN.replace("true", "Yes")],
  ["tabs after colons", CLEAN.replaceAll(": ", ":\t")],
  ["no-break spaces from a web page", CLEAN.replaceAll(" ", "\u00a0")],
  ["comments and empty lines", `# A title\n---\n\n${CLEAN.replaceAll("\n", "  \n\n")}`],
  ["JSON indented with tabs", JSON.stringify(parse(CLEAN), null, "\t")],
])("a study with %s reads as the clean one", (_, text) => {
  expect(read(text)).toEqual(parse(CLEAN));
});

test.each(["effects", "order"])("%s takes yes for true, like every switch", (key) => {
  expect(read(`${CLEAN.trimEnd()}\n${key}: yes\n`)[key]).toBe(true);
});

test.each([
  ["budgets:", "budget:", /line 8: budget .*budgets/],
  ["    mu: 0.5", "mu: 0.5", /line 7: mu does not belong here/],
  ["simulate", "simulat", /line 9: simulat is not a key of a study. Did you mean simulate\?/],
  ["0.2]", "2]", /line 6: entry 2 of beta must be at most 1, but is 2/],
  ["mu: 0.5", "mu: 0", /line 7: mu must be above 0/],
  ["mu: 0.5", "mu: 0,5", /line 7: mu must be a number, but is "0,5". Write decimals with a point/],
  ["mu: 0.5", 'mu: "0.5"', /line 7: .* Write a number without quotes/],
  [CLEAN, '// Mine\n{"models": "sis"}', /line 1: comments start with #/],
  ["[0.1, 0.2]", "[0,05]", /line 6: 05 starts with a zero/],
  ["[1%, 20]", "[1,000]", /line 8: 000 starts with a zero/],
  ["[1%, 20]", "1%, 20", /line 8: budgets must be a count .* Write a list in brackets/],
  ["[1%, 20]", "[]", /line 8: budgets must hold something/],
  ["[1%, 20]", "[-3]", /line 8: entry 1 of budgets must be a count/],
  ["model: sis", "model: sir", /line 5: model must be outbreak, .*sis or sird, but is "sir"/],
  ["  - model: sis\n   ", "  -", /line 5: model is missing/],
  ["networks:\n  - file: a.txt\n    skipLines: 2\n", "", /networks is missing/],
  ["    mu", "\tmu", /line 7: it is indented with a tab/],
  ["simulate: true", "Budgets: 3", /line 9: this key is given twice/],
  ["simulate: true", "trials: 2.5", /line 9: trials must be a whole number/],
  ["simulate: true", "simulate:", /simulate must be true or false, but is empty/],
  ["simulate: true", "version: 2", /version, 2, is for a newer gnna/],
  ["simulate: true", "---\nseeds: 1", /line 9: a second document/],
  ["simulate: true", "__proto__: {seeds: 1}", /__proto__ is not a key/],
  ["a.txt", "!!js/function x", /line 2: .*tag/],
  ["a.txt", '"C:\\data\\a.txt"', /line 2: a backslash/],
  [CLEAN, "1 2\n2 3\n", /this is not a study/],
  [CLEAN, "", /this is not a study/],
])("%j changed to %j is refused with its line and cause", (from, to, message) => {
  expect(() => read(CLEAN.replace(from, to))).toThrow(message);
});

test("aliases work, but never expand without bound", () => {
  expect(read("networks: a\nbudgets: &b [1, 2]\nmodels: [{model: sis, seeds: *b}]").models[0].seeds).toEqual([
    1, 2,
  ]);
  const levels = (nest) =>
    Array.from({ length: 40 }, (_, at) => `k${at + 1}: &a${at + 1} ${nest(`*a${at}`)}`).join("\n");
  const lists = `k0: &a0 [x]\n${levels((alias) => `[${alias}, ${alias}]`)}`;
  const merges = `k0: &a0 {x: 1}\n${levels((alias) => `{<<: [${alias}, ${alias}]}`)}`;
  const tagged = merges.replaceAll("<<", "!!merge <<");
  const circle = "networks: &a [*a]\nmodels: sis";
  for (const text of [lists, merges, `%YAML 1.1\n---\n${merges}`, tagged, circle, "[".repeat(100_000)]) {
    expect(() => read(text)).toThrow(InputError);
  }
});

test("no damage to a study gives anything but a study or an InputError", () => {
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(4), fc.constantFrom(...":-[]{}&*!|>'\"#%,?\n\t 0a", ""));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const text = edits.reduce(
      (done, [at, cut, added]) => done.slice(0, at) + added + done.slice(at + cut),
      CLEAN,
    );
    try {
      read(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
