// The commands that change the state of a submitted study.
import { formatCount } from "@gnna/report/numbers.ts";
import { withRegistry } from "../cluster/with-registry.ts";
import type { ClientFlags } from "../flags/cluster-flags.ts";
import { printOutput } from "../terminal/format.ts";

export async function cancel(id: string, flags: ClientFlags): Promise<void> {
  const { state } = await withRegistry(flags, (registry) => registry.cancel(id));
  const text = state === "cancelled" ? "is cancelled" : `had already ended (${state})`;
  printOutput(flags, { id, state }, `The study ${id} ${text}.`);
}

export async function retry(id: string, flags: ClientFlags): Promise<void> {
  const { done, failed, total } = (await withRegistry(flags, (registry) => registry.retry(id))).progress;
  const cells = failed + total - done;
  const text = `The study ${id} is queued again, for ${formatCount(cells)} of its ${formatCount(total)} cells and any other part that failed. Follow it with "gnna status ${id} --watch".`;
  printOutput(flags, { id, state: "queued", cells }, text);
}

export async function remove(id: string, flags: ClientFlags): Promise<void> {
  await withRegistry(flags, (registry) => registry.remove(id));
  printOutput(flags, { id, state: "removed" }, `The study ${id} is removed.`);
}
