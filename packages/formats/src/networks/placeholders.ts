// The cells of an edge list that name nobody: empty ones, and placeholders such as NA, unknown or -1.

import { isNumber, startsWithSheetError } from "@gnna/core/numeric/cell-values.ts";
import { type Message, message, quoted, refusal, words } from "@gnna/core/wording.ts";
import type { ColumnPair } from "../table/column-names.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";

// Nan and Na are names, so the short words count only as programs spell them.
const SHORT_PLACEHOLDER = /^(NA|NaN|nan|NK|UNK|unk|<NA>|\\N|-+|[–—.]|\?+|-(1|9+)(\.0)?)$/;
const PLACEHOLDER =
  /^[([]?(n\/a|n\.a\.|null|none|nobody|no ?one|no[ _]contacts?|missing|undefined|unknown|unidentified|unspecified|not[ _](known|available|applicable|recorded)|don'?t know|unbekannt|inconnue?|desconocid[oa])[)\]]?$/i;
export const LONGEST_PLACEHOLDER = 20;
const MOST_ODD_IDS = 3;
const IDS_COMPARED = 10_000;
/** From this size on, a network of lower-case words may have "none" among them. */
const VOCABULARY = 200;
const QUOTE = 34;

export const isPlaceholder = (cell: string): boolean =>
  cell.length <= LONGEST_PLACEHOLDER && (SHORT_PLACEHOLDER.test(cell) || PLACEHOLDER.test(cell));

export const namesNobody = (cell: string): boolean => cell.trim() === "" || isPlaceholder(cell);

/** Whether a placeholder looks like the ids around it, as -1 does beside -2, and NA among countries. */
export function blendsIn(placeholder: string, ids: readonly string[]): boolean {
  const others = ids.slice(0, IDS_COMPARED).filter((id) => !namesNobody(id));
  if (isNumber(placeholder)) return others.some((id) => /^-\d/.test(id));
  const isAcronym = (id: string): boolean => id.length === placeholder.length && /^[A-Z]{2,3}$/.test(id);
  if (isAcronym(placeholder)) return shareWhere(others, isAcronym) >= 0.2;
  const areWords = others.length >= VOCABULARY && shareWhere(others, (id) => /^\p{Ll}+$/u.test(id)) > 0.5;
  return areWords && !/^[#\\<]/.test(placeholder);
}

/**
 * Refuses a placeholder, unless something shows that it is a node. A node table does, as it must have a row
 * for every node. Returns the notices on ids that stand out.
 */
export function checkOddIds(
  table: Table,
  ends: ColumnPair,
  ids: readonly string[],
  hasNodeTable = false,
): Message[] {
  const placeholders = ids.filter((id) => isPlaceholder(id) || (id[0] === "#" && startsWithSheetError(id)));
  const placeOf = (id: string) => words`Line ${{ line: usesOf(table, ends, id).line }} has ${quoted({ id })}`;
  const isNode = (id: string): boolean => {
    const { column, isAlwaysQuoted } = usesOf(table, ends, id);
    const beside = [...new Set(table.sample.map(({ cells }) => cells[column] ?? ""))];
    // R writes a missing value as NA, and the text as "NA".
    return blendsIn(id, ids) || blendsIn(id, beside) || (id === "NA" && isAlwaysQuoted);
  };
  const gap = hasNodeTable ? undefined : placeholders.find((id) => !isNode(id));
  if (gap !== undefined)
    throw refusal`[placeholder-id] ${placeOf(gap)} for one end of its edge, which names nobody. Fill it in or
      delete the line. If it is a node, give it another id, or list it in a node table.`;
  if (placeholders.length > 0)
    return [
      message`[placeholder-id] ${placeOf(placeholders[0])}, which is read as a node's id. If it marks a gap,
        delete such lines.`,
    ];

  const odd: string[] = [];
  for (const id of ids) if (odd.length <= MOST_ODD_IDS && !isNumber(id)) odd.push(id);
  const isNumbered = odd.length > 0 && odd.length <= MOST_ODD_IDS && ids.length >= 3 * odd.length;
  return isNumbered
    ? [
        message`[word-among-numbers] ${placeOf(odd[0])} among ids that are numbers. It is read as a node's id.`,
      ]
    : [];
}

interface Uses {
  /** Where the id is first. */
  line: number;
  column: number;
  isAlwaysQuoted: boolean;
}

function usesOf(table: Table, ends: ColumnPair, id: string): Uses {
  const use = { line: 0, column: 0, isAlwaysQuoted: true };
  table.scan((row) => {
    for (const column of ends) {
      if (row.cell(column) !== id) continue;
      if (use.line === 0) [use.line, use.column] = [row.line, column];
      use.isAlwaysQuoted &&= row.source[row.starts[column] - 1] === QUOTE;
    }
  });
  return use;
}
