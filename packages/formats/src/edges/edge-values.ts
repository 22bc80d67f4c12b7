// What tables and graph formats share in reading weights, times and costs from their edges.
import type { RowValues } from "@gnna/core/network/merge-rows.ts";
import type { Reading } from "@gnna/core/network/network.ts";
import { countNotice, joinWords, type Message, message, option, quoted, words } from "@gnna/core/wording.ts";
import type { ReadRequest } from "../read-options.ts";
import { isTimeName, isWeightName, nameKey } from "../table/column-names.ts";
import { amountsOf } from "./amounts.ts";
import type { Cells } from "./cells.ts";
import { timesOf } from "./times.ts";

export type Role = "weight" | "time" | "cost";

export interface EdgeValues {
  readonly rows?: RowValues;
  readonly reading?: Pick<Reading, "weight" | "time">;
  readonly notices: readonly Message[];
}

export interface Found {
  /** Without cells for it, a weight that was asked for is the count of rows. */
  readonly cells: Partial<Record<Role, Cells>>;
  readonly occasions?: Float64Array;
  /** The other columns of numbers, by the name or number that a flag would give, with how many edges have one. */
  readonly unread: ReadonlyMap<string, number>;
  readonly likelyDecimalComma?: boolean;
}

const NO_WEIGHT = /^(|id|key|label|name|type|index|row|source|target)$|(id|ref)$/;

/** The column or attribute that the request names for each role. */
export function wantedColumns({ edgeWeight, timeColumn, cost }: ReadRequest): [Role, string][] {
  const wanted = {
    weight: edgeWeight,
    time: timeColumn,
    cost: cost?.of === "edges" ? cost.column : undefined,
  };
  return Object.entries(wanted).flatMap(([role, name]): [Role, string][] =>
    name === undefined ? [] : [[role as Role, String(name).trim()]],
  );
}

export const countsRows = (role: Role, name: string): boolean =>
  role === "weight" && nameKey(name) === "count";

export function edgeValuesOf(found: Found, request: ReadRequest): EdgeValues {
  const { cells, occasions, unread, likelyDecimalComma = false } = found;
  const { weight, time, cost } = cells;
  const isWeighted = request.edgeWeight !== undefined;
  const hints = isWeighted ? [] : weightHints(unread);
  if (!isWeighted && !time && !cost) return { notices: hints };

  const times = time && { ...timesOf(time, request, likelyDecimalComma), column: time.name };
  const isOwnCount = weight && countsRows("weight", String(request.edgeWeight));
  return {
    rows: {
      weights: weight ? amountsOf(weight, "weight", likelyDecimalComma) : isWeighted ? "count" : undefined,
      times: times?.seconds,
      occasions,
      costs: cost && {
        values: amountsOf(cost, "cost", likelyDecimalComma),
        placeOf: (row) => cost.placeOfRow(row),
      },
    },
    reading: {
      ...(isWeighted && { weight: { column: weight?.name ?? null } }),
      ...(times && { time: { column: times.column, unit: times.unit } }),
    },
    notices: [
      ...(isOwnCount
        ? [
            message`[weights-not-counts] The weights are the file's own ${quoted({ name: weight.name })}, not a
              count of its rows.`,
          ]
        : []),
      ...(times?.notices ?? []),
      ...hints,
    ],
  };
}

function weightHints(unread: ReadonlyMap<string, number>): Message[] {
  const flag = (name: string) => option("edgeWeight", name);
  const likely = [...unread].filter(([name]) => isWeightName(name) || /^\d+$/.test(name));
  if (likely.length > 0) {
    const flags = likely.slice(0, 3).map(([name]) => flag(name));
    return countNotice(
      "weights-ignored",
      "Edge weights ignored",
      likely[0][1],
      words`to use them, say ${joinWords(flags, " or ")}`,
    );
  }
  const others = [...unread.keys()].filter((name) => !isTimeName(name) && !NO_WEIGHT.test(nameKey(name)));
  if (others.length === 0) return [];
  return [
    message`[weights-ignored] The edges have numbers under ${quoted({ others })}. For weights, say ${flag(others[0])}.`,
  ];
}
