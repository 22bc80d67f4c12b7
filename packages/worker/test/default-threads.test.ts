import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolders } from "../../../test/support/command.ts";
import { defaultThreads } from "../src/default-threads.ts";

const newFolder = scratchFolders();
const CORES = 64;

const v1 = (folder, quota) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: "100000\n",
});

test.each([
  ["no control groups", undefined, {}, CORES],
  ["v2 without a limit", "0::/\n", { "cpu.max": "max 100000\n" }, CORES],
  ["v2 in a container", "0::/\n", { "cpu.max": "400000 100000\n" }, 4],
  ["v2 with another period", "0::/\n", { "cpu.max": "150000 50000\n" }, 3],
  ["a limit of 1.5 CPUs", "0::/\n", { "cpu.max": "150000 100000\n" }, 2],
  ["a limit of 0.1 CPUs", "0::/\n", { "cpu.max": "10000 100000\n" }, 1],
  ["a limit above the cores", "0::/\n", { "cpu.max": "12800000 100000\n" }, CORES],
  [
    "v2 with the limit on a parent",
    "0::/pods/one/app\n",
    { "pods/one/cpu.max": "200000 100000\n", "pods/one/app/cpu.max": "800000 100000\n" },
    2,
  ],
  ["v1 without a limit", "4:cpu,cpuacct:/\n", v1("cpu,cpuacct", -1), CORES],
  ["v1 in a container", "5:cpuset:/docker/a\n4:cpu,cpuacct:/docker/a\n", v1("cpu,cpuacct", 300_000), 3],
  ["v1 on a host, beside v2", "1:cpu:/jobs/7\n0::/\n", v1("cpu/jobs/7", 500_000), 5],
])("threads under %s", (_, groups, files, expected) => {
  const root = newFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  if (groups) write("proc/self/cgroup", groups);
  for (const [path, text] of Object.entries(files)) write(`sys/fs/cgroup/${path}`, text);
  expect(defaultThreads(root, CORES)).toBe(expected);
});
