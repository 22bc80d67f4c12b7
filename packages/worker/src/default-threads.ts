// Node 20 counts the host's cores even in a container with a CPU limit, so the limit is read from the
// process's control groups (cgroup v1 or v2).
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

/** One thread for each CPU that this process may use. A part of a CPU counts as one. */
export function defaultThreads(root = "/", cores = availableParallelism()): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), "utf8");
    } catch {
      return "";
    }
  };
  const limits = read("proc/self/cgroup")
    .split("\n")
    .flatMap((line) => {
      const [, controllers, group] = line.match(/^\d+:([^:]*):(.*)$/) ?? [];
      if (controllers === "") {
        return withParents(group).map((folder) =>
          cpusOf(...read("sys/fs/cgroup", folder, "cpu.max").split(" ")),
        );
      }
      if (!controllers?.split(",").includes("cpu")) return [];
      return ["cpu", controllers].flatMap((mount) =>
        withParents(group).map((folder) => {
          const file = (name: string) => read("sys/fs/cgroup", mount, folder, name);
          return cpusOf(file("cpu.cfs_quota_us"), file("cpu.cfs_period_us"));
        }),
      );
    });
  return Math.ceil(Math.min(cores, ...limits));
}

/** A parent's limit binds too, and a container may see its own group at the top of the mount. */
function withParents(group: string): string[] {
  const parts = group.split("/").filter((part) => part !== "" && part !== "..");
  return Array.from({ length: parts.length + 1 }, (_, depth) => parts.slice(0, depth).join("/"));
}

/** No limit is written "max" in v2 and -1 in v1. */
function cpusOf(quota?: string, period?: string): number {
  const cpus = Number(quota) / Number(period);
  return cpus > 0 ? cpus : Number.POSITIVE_INFINITY;
}
