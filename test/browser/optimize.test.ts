// packages/api in a plain bundle, on a page from disk: no Node, no polyfills and no shared memory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { flagOf } from "@gnna/core/spelling.ts";
import type { Browser, Page } from "playwright-core";
import { build } from "tsdown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { EDGES, lines, read, writeFiles } from "../plans/files.ts";
import { CHROMIUM, launchChromium } from "../support/chromium.ts";
import { gnnaJson, ROOT, scratchFolders } from "../support/command.ts";

const meetings = EDGES.map((ends, row) => [...ends, 1 + (row % 40), 500 * row]);
const here = writeFiles(scratchFolders()(), {
  "meetings.csv.gz": gzipSync(lines([["source", "target", "minutes", "time"], ...meetings])),
});
const QUICK = { budget: "5%", iterations: 20, trials: 2, effort: 0.02 };
const RATES = { beta: 0.2, mu: 0.5 };

describe.skipIf(!CHROMIUM)("in Chromium", () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    await build({
      config: false,
      entry: { page: join(ROOT, "test/browser/page.js") },
      outDir: join(here.cwd, "bundle"),
      platform: "browser",
      format: "iife",
      tsconfig: join(ROOT, "tsconfig.json"),
      alias: { "@gnna/api": join(ROOT, "packages/api/src"), "@gnna/core": join(ROOT, "packages/core/src") },
      deps: { alwaysBundle: () => true, onlyBundle: false },
      dts: false,
      logLevel: "error",
    });
    const html = join(here.cwd, "index.html");
    writeFileSync(
      html,
      '<!doctype html><meta charset="utf-8"><input type="file" multiple><script src="bundle/page.iife.js"></script>',
    );
    browser = await launchChromium();
    page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(pathToFileURL(html).href);
    expect(errors).toEqual([]);
    expect(await page.evaluate("typeof SharedArrayBuffer")).toBe("undefined");
    const names = ["net.txt", "people.csv", "meetings.csv.gz"];
    await page.setInputFiles(
      "input",
      names.map((name) => join(here.cwd, name)),
    );
  });
  afterAll(() => browser?.close());

  test.each([
    [
      "outbreak",
      "meetings.csv.gz",
      { edgeWeight: "minutes", timeColumn: "time" },
      { r0: 2, infectiousDays: 4, runs: 512 },
    ],
    ["dismantling", "net.txt", {}, {}],
    ["pairs", "net.txt", {}, {}],
    ["sis", "net.txt", {}, { ...RATES, target: "edges" }],
    ["sird", "net.txt", { nodes: "people.csv" }, RATES],
  ])("optimize writes the command's plan for %s", async (model, path, reading, own) => {
    const options = { model, ...QUICK, ...own };
    const flags = Object.entries({ ...reading, ...options }).flatMap(([key, value]) => [flagOf(key), value]);
    const [files, result] = await Promise.all([
      page.evaluate((args) => globalThis.optimize(...args), [path, reading, options]),
      gnnaJson(["optimize", path, ...flags, "--threads", 1, "--out", model], here),
    ]);
    expect(files["plan.csv"]).toBe(read(here, `${model}/plan.csv`));
    // A notice spells its options as each front end does.
    const unspelt = ({ notices, codedNotices, ...rest }) => ({
      ...rest,
      codedNotices: codedNotices?.map(({ message, ...coded }) => coded),
    });
    expect(unspelt(JSON.parse(files["result.json"]))).toEqual(unspelt(result));
    expect(files["report.html"]).toContain("<svg");
  });
});
