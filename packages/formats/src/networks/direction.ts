// The notice for a table whose columns say that its rows have a direction.
import { type Message, message, quote } from "@gnna/core/wording.ts";
import type { Draft } from "../nodes/collector.ts";
import { namesDirection } from "./endpoint-names.ts";

export function directionNotice(names: readonly string[], { ends, rows }: Draft): Message[] {
  // A file that lists each edge both ways loses nothing, unless the two rows can differ in weight or time.
  if (!namesDirection(names) || (!rows?.weights && !rows?.times && isSymmetric(ends))) return [];
  return [
    message`[directions-ignored] Direction is dropped: the columns are named ${names.map(quote).join(" and ")},
      but each row is read as a link that works both ways.`,
  ];
}

/** By a checksum in which a row and its reverse cancel, which spares a sort of all rows. */
function isSymmetric(ends: Int32Array): boolean {
  const mix = (bits: number) => Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  const hash = (a: number, b: number) => mix(mix(mix(a + 1) + b));
  let sum = 0;
  for (let end = 0; end < ends.length; end += 2)
    sum = (sum + hash(ends[end], ends[end + 1]) - hash(ends[end + 1], ends[end])) | 0;
  return sum === 0;
}
