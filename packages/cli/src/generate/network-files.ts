import type { GeneratedNetwork } from "@gnna/core/generate/generated-network.ts";

/** Built in pieces, since the largest files are longer than a string may be. */
function joinLines(count: number, lineAt: (at: number) => string): Buffer {
  const LINES_PER_PIECE = 16_384;
  const pieces: Buffer[] = [];
  for (let from = 0; from < count; from += LINES_PER_PIECE) {
    const length = Math.min(LINES_PER_PIECE, count - from);
    pieces.push(Buffer.from(Array.from({ length }, (_, at) => `${lineAt(from + at)}\n`).join("")));
  }
  return Buffer.concat(pieces);
}

export function edgeListOf({ ends }: GeneratedNetwork): Buffer {
  return joinLines(ends.length / 2, (edge) => `${ends[2 * edge]} ${ends[2 * edge + 1]}`);
}

/** Every cell is a number, so none needs quoting. */
export function nodeTableOf({ nodeCount, columns }: GeneratedNetwork): Buffer {
  const values = [...columns.values()];
  return joinLines(nodeCount + 1, (line) =>
    (line === 0 ? ["id", ...columns.keys()] : [line - 1, ...values.map((column) => column[line - 1])]).join(),
  );
}
