import type { Member } from "@gnna/protocol/presence.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";

/** What to tell a person whose work waits because no process of this role and version is there. */
export function missingNotice(
  role: "worker" | "coordinator",
  members: readonly Member[],
  version = CLUSTER_VERSION,
): string {
  const others = new Set(members.filter((member) => member.role === role).map((member) => member.version));
  const mismatch =
    others.size > 0 ? ` Those that are there run ${[...others].join(", ")}, not ${version}.` : "";
  return `Waiting for a ${role}: start one with "gnna ${role} --nats URL" in the same namespace.${mismatch}`;
}
