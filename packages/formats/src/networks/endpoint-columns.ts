// Chooses the two endpoint columns of an edge list: as the user says, by their names, or by evidence.

import { isTime } from "@gnna/core/numeric/cell-values.ts";
import { message, option, quoted, quoteList, refusal, words } from "@gnna/core/wording.ts";
import { Ambiguity } from "../ambiguity.ts";
import {
  type ColumnPair,
  findColumn,
  hintsAtMeasure,
  isMeasureName,
  isRowNumberName,
  stemOf,
} from "../table/column-names.ts";
import type { Table } from "../table/table.ts";
import { isPartnerName, namedEndpoints } from "./endpoint-names.ts";
import { type Endpoints, likeliestEnds } from "./likeliest-ends.ts";
import { AS_LISTS, AS_LISTS_UNDER_HEADER, mayBeLists } from "./neighbour-rows.ts";

const COLUMNS_COMPARED = 24;
const ARROW = /^(<?[-=]*>?|[→↔–—])$/;

/** `taken` are the columns that flags name for other uses. */
export function findEndpoints(
  table: Table,
  given: readonly (string | number)[] | undefined,
  taken: readonly number[],
): Endpoints {
  const { header, sample } = table;
  const width = Math.max(header?.length ?? 0, table.width);
  if (given) {
    const [a, b] = given.map((column) => findColumn(column, header, width));
    if (a === b) throw refusal`[same-columns] ${option("columns")} must name two different columns.`;
    return { ends: [a, b] };
  }
  const named = header && namedEndpoints(header);
  const isHeaderShort = header?.length === 2 && sample.every((row) => row.count > (table.headerWidth ?? 0));
  if (named && !isHeaderShort && !named.some((column) => isTime(sample[0].cells[column] ?? ""))) {
    checkOnePartner(table, named);
    return { ends: named };
  }

  const mayHoldIds = (column: number): boolean => {
    const name = header?.[column];
    if (name !== undefined && (isMeasureName(name) || (column === 0 && width > 2 && isRowNumberName(name))))
      return false;
    return (
      width === 2 || (!taken.includes(column) && !sample.every((row) => ARROW.test(row.cells[column] ?? "")))
    );
  };
  const columns = [...Array(Math.min(width, COLUMNS_COMPARED)).keys()].filter(mayHoldIds);
  if (columns.length < 2) {
    const names = header ? ` The columns are ${quoteList(header)}.` : "";
    throw new Ambiguity(
      width < 2
        ? message`[no-end-columns] Line ${{ line: sample[0].line }} has one column
          (${quoted({ text: sample[0].text })}), and an edge needs two. If something parts them, name it with
          ${option("separator")}.`
        : message`[no-end-columns] No two columns look like the ends of edges.${names} If two are, name them
          with ${option("columns")}.`,
      width < 2 && mayBeLists(table) ? [AS_LISTS] : [],
    );
  }
  const ends: ColumnPair = [columns[0], columns[1]];
  const [own = "", partner = ""] = ends.map((column) => header?.[column]);
  if (isPartnerName(partner) && !hintsAtMeasure(own) && !isTime(sample[0].cells[ends[0]] ?? ""))
    checkOnePartner(table, ends);
  if (width === 2 && !isTime(sample[0].cells[0] ?? "")) return { ends };
  return likeliestEnds(table, columns);
}

/** A header such as id,contact1,contact2 has more than one edge in each row. */
function checkOnePartner({ header }: Table, ends: ColumnPair): void {
  const stems = header?.map(stemOf) ?? [];
  const [first, second] = ends.map((column) => stems[column]);
  const [moreOwn, more] = [first, second].map((end) =>
    stems.findIndex((stem, column) => stem === end && !ends.includes(column)),
  );
  // Columns such as from_x and to_x describe both ends.
  if (!header || first === second || more < 0 || moreOwn >= 0 || second.length < 2) return;
  const isOnlyLists = ends[0] === 0 && stems.slice(1).every((stem) => stem === second);
  throw new Ambiguity(
    message`[several-contacts-in-row] The columns ${quoted({ column: header[ends[1]] })} and
      ${quoted({ otherColumn: header[more] })} seem to give a node several contacts in one row.`,
    isOnlyLists ? [AS_LISTS_UNDER_HEADER] : [],
    words`Give each contact a row of its own.`,
  );
}
