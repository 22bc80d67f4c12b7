// The benchmarks' one command, on a data folder of made-up networks.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { summaryOf } from "../../bench/shared/summary.ts";
import { ROOT, scratchFolders } from "../support/command.ts";

const newFolder = scratchFolders();

function bench(command, files = {}) {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(folder, "data/networks"), { recursive: true });
    writeFileSync(join(folder, "data/networks", name), text);
  }
  const options = { cwd: ROOT, encoding: "utf8", env: { ...process.env, GNNA_DATA: folder } };
  return spawnSync(process.execPath, ["--import=tsx", "bench/main.ts", ...command.split(" ")], options);
}

test.each([
  ["sped", /unknown command 'sped'/],
  ["--only sird,dblp", /"dblp" is not one of dismantling, sis/],
  ["walk", /holds no networks. Get them with: npm run bench -- download/],
])("`%s` gets one error", (command, cause) => {
  const { status, stderr } = bench(command);
  expect(status).toBe(1);
  expect(stderr).toMatch(cause);
  expect(stderr.match(/error/gi)).toHaveLength(1);
});

test("a network that is missing, or another draw, is not compared with stored figures", () => {
  const { status, stdout } = bench("outbreaks --only email,contact", { "contact.txt": "0 1\n" });
  expect(status).toBe(0);
  expect(stdout).toMatch(/\| contact .* not run: the stored figures are for another draw/);
  expect(stdout).toMatch(/\| email .* not run: email.txt is not in /);
  expect(stdout).not.toContain("Against");
});

test("a plan is scored again, and set beside the stored figure", () => {
  // Any 25 of these 40 separate pairs leave 15.
  const pairs = Array.from({ length: 40 }, (_, pair) => `${2 * pair} ${2 * pair + 1}\n`).join("");
  const { stdout } = bench("pairs --only cnp-Circuit --threads 1", { "cnp-Circuit.txt": pairs });
  expect(stdout).toContain("| cnp-Circuit | 252 |  | 25 | 15 | 2,099 | 0.0071 |");
});

test("a summary gives the geometric mean, the median, and wins, ties and losses", () => {
  expect(summaryOf([0.25, 0.5, 1, 1.01, 8], 0.02)).toBe(
    "geometric mean +0.2%, median 0.0%. Won 2, tied 2 (within 2%), lost 1.",
  );
});
