// Past these, a file is refused before it can exhaust memory. docs/formats.md lists them.

import type { InputError } from "@gnna/core/input-error.ts";
import { counted, refusal, words } from "@gnna/core/wording.ts";

export const LIMITS = {
  nodes: { most: 16_000_000, of: "nodes" },
  edges: { most: 100_000_000, of: "edges" },
  fileBytes: { most: 1_500_000_000, of: "bytes once unpacked" },
  lineBytes: { most: 10_000_000, of: "bytes in one line or value" },
  nesting: { most: 100, of: "levels of nesting" },
  columns: { most: 20_000, of: "node columns" },
  cells: { most: 40_000_000, of: "cells of node columns" },
  sheetBytes: { most: 250_000_000, of: "bytes in a workbook once unpacked" },
  // The parser's syntax tree takes some 170 times the file's size.
  dotBytes: { most: 5_000_000, of: "bytes of DOT" },
  jsonBytes: { most: 400_000_000, of: "bytes of JSON" },
  jsonValues: { most: 30_000_000, of: "JSON values" },
} as const;

type Limit = keyof typeof LIMITS;

export function overLimit(limit: Limit, line?: number): InputError {
  const { most, of } = LIMITS[limit];
  const where = line === undefined ? "There" : words`At line ${{ line }} there`;
  return refusal`[over-limit] ${where} are more than ${counted({ most })} ${{ of }}, which is gnna's limit.`;
}

export function checkLimit(limit: Limit, amount: number, line?: number): void {
  if (amount > LIMITS[limit].most) throw overLimit(limit, line);
}
