import { message, option, quoted, words } from "@gnna/core/wording.ts";
import { Ambiguity } from "../ambiguity.ts";
import type { Draft } from "../nodes/collector.ts";
import { SPACES } from "../table/row-cursor.ts";
import type { Table } from "../table/table.ts";
import { headerRemedies } from "./size-line.ts";

const WORD = /^[\p{L}_ .-]{3,}$/u;

/** Two words on the first line that no other edge mentions may be a header with unfamiliar names. */
export function checkFirstRow({ sample: [top, ...below], separator }: Table, draft: Draft): Draft {
  const { ids, ends, notices = [] } = draft;
  if (ends.length < 4 || ends[0] === ends[1] || !WORD.test(ids[0]) || !WORD.test(ids[1])) return draft;
  const mentions = new Int32Array(ids.length);
  for (const node of ends) mentions[node]++;
  const standsAlone = (end: number) => mentions[ends[end]] === 1 && mentions[ends[end + 1]] === 1;
  if (!standsAlone(0)) return draft;
  let lonePairs = 0;
  for (let end = 0; end < ends.length; end += 2) if (standsAlone(end)) lonePairs++;
  const line = words`Line ${{ line: top.line }} (${quoted({ text: top.text })})`;
  // Lower-case words above capitalised names, or a word above a column whose other words recur, stand out too.
  const isLowerCase = (id: string): boolean => id === id.toLowerCase();
  const isOddCase =
    ids.slice(0, 2).every(isLowerCase) &&
    [0, 1].some((column) => !below.some(({ cells }) => isLowerCase(cells[column] ?? "")));
  const hasOddLabel = top.cells.slice(2).some((cell, at) => {
    const labels = new Set(below.map(({ cells }) => cells[at + 2]));
    return WORD.test(cell) && !labels.has(cell) && 10 * labels.size <= below.length;
  });
  if ((lonePairs === 1 && separator !== SPACES) || isOddCase || hasOddLabel)
    throw new Ambiguity(
      message`[ambiguous-header] ${line} may be a header or an edge.`,
      headerRemedies("if it names the columns"),
    );
  return {
    ...draft,
    notices: [
      message`[ambiguous-header] ${line} is read as an edge. If it names the columns, say ${option("header", true)}.`,
      ...notices,
    ],
  };
}
