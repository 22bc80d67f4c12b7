// Recordings for tests. A row is [second, a, b], or [second, a, b, weight].

import { randomStream } from "@gnna/core/numeric/random.ts";
import { networkOf } from "../../../../test/support/graphs.ts";

export const DAY = 86_400;

export function recordedNetwork(nodeCount, rows, columns = {}) {
  const times = Float64Array.from(rows, (row) => row[0]);
  const weights = Float64Array.from(rows, (row) => row[3] ?? 1);
  const pairs = rows.map((row) => row.slice(1, 3));
  return networkOf(nodeCount, pairs, columns, { rows: { times, weights } });
}

/** Rows between 9:00 and 17:00 of four days. `partnerOf` says whom a person meets. */
export function randomRows(nodeCount, count, seed, partnerOf?) {
  const random = randomStream("rows", seed);
  const below = (bound) => Math.floor(random() * bound);
  return Array.from({ length: count }, (_, row) => {
    const a = below(nodeCount);
    const b = partnerOf?.(a, below) ?? (a + 1 + below(nodeCount - 1)) % nodeCount;
    return [Math.floor((4 * row) / count) * DAY + 9 * 3600 + below(8 * 3600), a, b];
  });
}
