// The reports as a reader gets them. The browser tests need Chromium on PATH, or its path in GNNA_CHROMIUM.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SaxesParser } from "saxes";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchChromium } from "./support/chromium.ts";
import { gnnaJson, scratchFolders } from "./support/command.ts";
import { readRows, writeStudy } from "./support/studies.ts";

const ODD_NAMES = ["<b>x</b>", "=1+1"];
const TITLE = '</title><script>alert("&amp;")</script>';
const cwd = scratchFolders()();
let summary = {};
let optimized = {};

beforeAll(async () => {
  writeStudy(cwd, {
    title: TITLE,
    networks: ODD_NAMES.map((name) => ({ name, file: "town.txt", nodes: "people.csv" })),
    models: [
      {
        model: "sird",
        beta: 0.3,
        mu: 0.5,
        networks: ODD_NAMES[0],
        simulate: { runs: 256 },
        surface: { points: 5 },
      },
      { model: "dismantling", networks: ODD_NAMES[1], budgets: 10, methods: "refined" },
    ],
    methods: ["refined", "degree", "column:age"],
    effort: 0.1,
  });
  summary = await gnnaJson(["sweep", "study.json", "--out", "study", "--threads", "1"], { cwd });
  const stars = ODD_NAMES.flatMap((hub, at) => [1, 2, 3].map((leaf) => `${hub},leaf${at}${leaf}\n`));
  writeFileSync(join(cwd, "stars.csv"), `source,target\n${stars.join("")}`);
  const flags = ["--model", "dismantling", "--budget", "2", "--iterations", "50", "--threads", "1"];
  optimized = await gnnaJson(["optimize", "stars.csv", ...flags, "--out", "one"], { cwd });
});

test("every kind of figure is saved as a well-formed SVG", () => {
  const files = readdirSync(join(cwd, "study/figures"));
  const kinds = [
    "objective",
    "simulated",
    "lead",
    "agreement",
    "phi-refined",
    "ages-refined",
    "convergence-5",
    "convergence-12",
    "surface",
  ];
  expect(files).toEqual(expect.arrayContaining(kinds.map((kind) => `b-x-b-sird-beta0.3-mu0.5-${kind}.svg`)));
  for (const file of files) {
    const svg = readFileSync(join(cwd, "study/figures", file), "utf8");
    const parser = new SaxesParser({ xmlns: true });
    parser.on("opentag", ({ uri }) => expect(uri).toBe("http://www.w3.org/2000/svg"));
    parser.write(svg).close();
    expect(svg, file).not.toMatch(/NaN|undefined|⚠/);
  }
});

test("gnna report draws the same page again", async () => {
  for (const folder of ["study", "one"]) {
    const before = readFileSync(join(cwd, folder, "report.html"), "utf8");
    writeFileSync(join(cwd, folder, "report.html"), "");
    await gnnaJson(["report", folder], { cwd });
    expect(readFileSync(join(cwd, folder, "report.html"), "utf8")).toBe(before);
  }
});

test("a name that looks like a formula is no formula in a spreadsheet, and reads back", async () => {
  const cells = [...readRows(cwd, "study/results.csv"), ...readRows(cwd, "one/plan.csv")].flatMap(
    Object.values,
  );
  expect(cells.filter((cell) => cell.includes("=1+1"))).toEqual(["'=1+1", "'=1+1"]);
  const scored = await gnnaJson(
    ["evaluate", "stars.csv", "--plan", "one/plan.csv", "--model", "dismantling"],
    { cwd },
  );
  expect([scored.objective, optimized.objective]).toEqual([1 / 8, 1 / 8]);
});

describe.skipIf(!CHROMIUM)("in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function open(folder) {
    const url = pathToFileURL(join(cwd, folder, "report.html")).href;
    const page = await browser.newPage();
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url() === url || faults.push(`fetched ${request.url()}`));
    await page.goto(url);
    expect(faults).toEqual([]);
    expect(await page.locator("b, script").count()).toBe(0);
    const links = await page.locator("a:not([href^='#'])").evaluateAll((all) => all.map(({ href }) => href));
    expect(links.filter((link) => !existsSync(new URL(link)))).toEqual([]);
    for (const width of [360, 1280]) {
      await page.setViewportSize({ width, height: 900 });
      const clipped = await page.locator("figure svg text").evaluateAll((texts) =>
        texts.flatMap((text) => {
          const [inner, outer] = [text, text.ownerSVGElement].map((element) =>
            element.getBoundingClientRect(),
          );
          return inner.left < outer.left - 1 || inner.right > outer.right + 1 ? [text.textContent] : [];
        }),
      );
      expect(clipped, `at ${width} pixels`).toEqual([]);
    }
    return page;
  }

  test("a study's report opens offline with its finding, and names stay text", async () => {
    const page = await open("study");
    expect(await page.title()).toBe(TITLE);
    expect(await page.locator("p").first().textContent()).toBe(summary.finding);
    expect(await page.locator("h2").first().textContent()).toBe("SIRD on <b>x</b> (β 0.3, μ 0.5)");
    expect(await page.locator("figure svg").count()).toBe(readdirSync(join(cwd, "study/figures")).length);
    expect(await page.locator("figure svg").first().textContent()).toMatch(/Refined.*GNNA walk/);
  });

  test("an outbreak's long subtitles and legends fit their figures", async () => {
    const disease =
      "--model outbreak --r0 2 --infectious-days 4 --infectious-sd 1.5 --latent-days 2 --harm deaths";
    const plan = "--budget 5 --method collective-influence --order --runs 400 --out outbreak";
    await gnnaJson(["optimize", "town.txt", "--nodes", "people.csv", ...`${disease} ${plan}`.split(" ")], {
      cwd,
    });
    const page = await open("outbreak");
    expect(await page.locator("figure svg text").allTextContents()).toContainEqual(
      expect.stringMatching(/deaths\)$/),
    );
  });

  test("the report of one plan opens, and node ids stay text", async () => {
    const page = await open("one");
    expect((await page.locator("tbody th").allTextContents()).sort()).toEqual(ODD_NAMES);
  });
});
