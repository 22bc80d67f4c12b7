// Parameters such as firstCases and group name a file or a text column. Models get numbers instead.

import { InputError } from "@gnna/core/input-error.ts";
import { LOADED_KINDS } from "@gnna/core/models/settings.ts";
import { groupsOf, withGroupCodes } from "@gnna/core/network/groups.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { isAmount } from "@gnna/core/problem/budget.ts";
import { type NodeList, textOf } from "@gnna/core/problem/parameters.ts";
import { option, refusal, words } from "@gnna/core/wording.ts";
import { planFromIds } from "@gnna/formats/plan-ids.ts";
import { type OtherFiles, readItems } from "./source.ts";

/** The network gains a column for any groups. With `sweeps`, a list holds values to try in turn, and not ids. */
export async function loadParameters<Settings extends object>(
  given: Settings,
  original: Network,
  files: OtherFiles,
  { sweeps = false } = {},
): Promise<{ settings: Settings; network: Network }> {
  const settings = { ...given } as Record<string, unknown>;
  let network = original;
  for (const [key, kind] of LOADED_KINDS) {
    if (settings[key] === undefined) continue;
    const values = sweeps ? [settings[key]].flat() : [settings[key]];
    const loaded: unknown[] = [];
    for (const value of values) {
      const groups = kind === "groups" ? groupsOf(network, String(value)) : undefined;
      if (groups) network = withGroupCodes(network, groups);
      loaded.push(
        groups
          ? { name: groups.name, labels: groups.labels }
          : await loadNodeList(key, value, network, files),
      );
    }
    // Files of one name in two folders are told apart by their paths.
    const names = loaded.map(textOf);
    for (const [at, list] of (loaded as NodeList[]).entries()) {
      if (list.nodes && names.some((name, other) => name === list.name && values[other] !== values[at]))
        loaded[at] = { ...list, name: String(values[at]) };
    }
    settings[key] = sweeps ? loaded : loaded[0];
  }
  return { settings: settings as Settings, network };
}

async function loadNodeList(
  key: string,
  value: unknown,
  network: Network,
  files: OtherFiles,
): Promise<unknown> {
  const isPath = typeof value === "string" && !isAmount(value);
  if (!isPath && !Array.isArray(value)) return value;
  try {
    const listed = isPath ? await readItems(files, value, network, "list") : undefined;
    const { target, plan } = listed ?? planFromIds(network, value as string[], "list");
    if (target === "edges") throw refusal`[pairs-for-nodes] It lists pairs. Give one node on each line.`;
    // A backslash parts folders only on a system that kept it in the file's name.
    const name =
      listed &&
      String(value)
        .split(listed.fileName.includes("\\") ? /[\\/]/ : "/")
        .at(-1);
    return { name: name ?? `${plan.length} listed`, nodes: [...plan] } satisfies NodeList;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({
      code: error.code,
      ...words`${option(key)} takes a count, a percentage or a file of nodes. ${error}`,
    });
  }
}
