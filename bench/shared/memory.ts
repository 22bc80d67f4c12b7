import { readFileSync } from "node:fs";

/** A running process's resident memory in MB. It needs Linux. */
export function residentMemory({ pid }: { pid?: number }): { now: number; peak: number } {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const megabytes = (field: RegExp) => Number(field.exec(status)?.[1]) / 1024;
  return { now: megabytes(/VmRSS:\s*(\d+)/), peak: megabytes(/VmHWM:\s*(\d+)/) };
}
