import { countNotice, message, quote } from "@gnna/core/wording.ts";
import type { Draft } from "./collector.ts";
import { tidied, ungrouped, wholeNumberIn } from "./id-spelling.ts";

const FRACTION = /^-?\d+[.,]\d+$/;

/** Makes one node of the ids in an edge list that are spellings of each other. */
export function mergeSpellings(draft: Draft): Draft {
  const { ids, ends, notices = [] } = draft;
  // Beside 1.1 and 1.2, the id 1.0 is a name of its own, such as household 1, person 0.
  const hasFractions = ids.some((id) => FRACTION.test(id) && wholeNumberIn(id) === undefined);
  // 1,040 is a grouped number only where the ids under a thousand, and no others, stand ungrouped beside it.
  const isSmall = (id: string) => /^\d{1,3}$/.test(id);
  const isGrouped = ids.some(isSmall) && ids.every((id) => isSmall(id) || ungrouped(id) !== undefined);
  const floats: number[] = [];
  const usual = ids.map((id, node) => {
    const tidy = tidied(id);
    const whole = isGrouped ? ungrouped(id) : hasFractions ? undefined : wholeNumberIn(tidy);
    if (whole !== undefined) floats.push(node);
    return whole ?? tidy;
  });
  if (usual.every((id, node) => id === ids[node])) return draft;

  const merged: string[] = [];
  const nodes = new Map<string, number>();
  const renumbered = usual.map((id, node) => {
    const known = nodes.get(id);
    if (known !== undefined) merged[known] = id;
    // An id with one spelling keeps the accents as they were written.
    else nodes.set(id, merged.push(ids[node].trim().normalize("NFC") === id ? ids[node].trim() : id) - 1);
    return known ?? merged.length - 1;
  });
  const example = floats.length > 0 ? `${quote(ids[floats[0]])} is ${usual[floats[0]]}` : "";
  const isRounded = floats.some((node) => /[.,]\d{2,5}E\+[1-9]\d$/.test(ids[node]));
  const mergedCells = (cells: readonly string[]): string[] => {
    const kept = merged.map(() => "");
    for (const [node, cell] of cells.entries()) kept[renumbered[node]] ||= cell;
    return kept;
  };
  return {
    ...draft,
    textColumns: new Map([...(draft.textColumns ?? [])].map(([name, cells]) => [name, mergedCells(cells)])),
    ids: merged,
    ends: ends.map((node) => renumbered[node]),
    notices: [
      ...notices,
      ...countNotice("ids-respelt", "Ids respelt as plain whole numbers", floats.length, example),
      ...(isRounded
        ? [
            message`[rounded-ids] A spreadsheet seems to have rounded long ids, so different nodes may share one.`,
          ]
        : []),
      ...countNotice(
        "ids-merged",
        "Ids merged with another spelling of the same id",
        ids.length - merged.length,
      ),
    ],
  };
}
