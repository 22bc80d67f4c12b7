// Why work waits.
import { hasEnded } from "@gnna/coordinator/leases.ts";
import type { StudyRecord } from "@gnna/coordinator/study-record.ts";
import type { Member } from "@gnna/protocol/presence.ts";
import { CLUSTER_VERSION, canRun } from "@gnna/protocol/version.ts";
import { printable } from "../terminal/format.ts";
import { pauseOf } from "./status.ts";

/** Says what the unfinished studies lack in order to go on. */
export function waitingNotices(records: readonly StudyRecord[], members: readonly Member[]): string[] {
  const isThere = (role: Member["role"], version: string) =>
    members.some((member) => member.role === role && member.version === version);
  return records
    .filter((record) => !hasEnded(record))
    .flatMap(({ version: submitted }) => {
      // A study of an earlier version moves to this one, unless a coordinator of its own is still there.
      const moves = canRun(submitted) && !isThere("coordinator", submitted);
      const version = moves ? CLUSTER_VERSION : submitted;
      const missing = (["coordinator", "worker"] as const)
        .filter((role) => !isThere(role, version))
        .map((role) => missingNotice(role, members, version));
      return missing.concat(pauseOf(members) ?? []);
    });
}

/** What to tell a person whose work waits because no process of this role and version is there. */
export function missingNotice(
  role: "worker" | "coordinator",
  members: readonly Member[],
  version = CLUSTER_VERSION,
): string {
  const others = new Set(members.filter((member) => member.role === role).map((member) => member.version));
  const mismatch =
    others.size > 0 ? ` Those that are there run ${[...others].join(", ")}, not ${version}.` : "";
  return printable(
    `Waiting for a ${role}: start one with "gnna ${role} --nats URL" in the same namespace.${mismatch}`,
  );
}
