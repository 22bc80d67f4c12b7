import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CodeCache } from "@gnna/worker/code-cache.ts";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "gnna-cache-"));
  vi.stubEnv("XDG_CACHE_HOME", join(folder, "cache"));
  vi.stubEnv("NODE_DISABLE_COMPILE_CACHE", "");
  writeFileSync(
    join(folder, "main.cjs"),
    'exports.answer = require("./part.cjs")() + require("node:path").posix.sep;',
  );
  writeFileSync(join(folder, "part.cjs"), "module.exports = () => 41;");
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function run() {
  const cache = new CodeCache("test");
  const { answer } = cache.load(join(folder, "main.cjs"));
  cache.save();
  return answer;
}
const cachedPart = () => join(folder, "cache/gnna", `${process.version}-${process.arch}`, "test/part");

test("compiled code is written once, and again when it is damaged", () => {
  expect(run()).toBe("41/");
  const { ino } = statSync(cachedPart());
  expect(run()).toBe("41/");
  expect(statSync(cachedPart()).ino).toBe(ino);

  writeFileSync(cachedPart(), readFileSync(cachedPart()).fill(7, 80));
  expect(run()).toBe("41/");
  expect(statSync(cachedPart()).ino).not.toBe(ino);
});

test("a changed source of the same length never runs the earlier code", () => {
  run();
  writeFileSync(join(folder, "part.cjs"), "module.exports = () => 42;");
  expect(run()).toBe("42/");
});

test("a cache folder that cannot be made does no harm", () => {
  writeFileSync(join(folder, "cache"), "in the way");
  expect(run()).toBe("41/");
});

test("NODE_DISABLE_COMPILE_CACHE leaves the folder empty", () => {
  vi.stubEnv("NODE_DISABLE_COMPILE_CACHE", "1");
  mkdirSync(join(folder, "cache"));
  expect(run()).toBe("41/");
  expect(readdirSync(join(folder, "cache"))).toEqual([]);
});
