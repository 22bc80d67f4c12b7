import { Packr } from "msgpackr";
import type { z } from "zod";

const packr = new Packr({ moreTypes: true, useRecords: false });

/** MessagePack for plain data and typed arrays. */
export function encode(value: unknown): Uint8Array {
  // A slice of the packer's own buffer would keep all of that buffer alive.
  return Buffer.from(packr.pack(value));
}

/** Throws unless the bytes hold a value that fits the schema. */
export function decode<T>(bytes: Uint8Array, schema: z.ZodType<T>): T {
  return checked(unpack(bytes), schema);
}

/** Returns the value itself, not zod's copy, whose keys may come in another order than on local threads. */
export function checked<T>(value: unknown, schema: z.ZodType<T>): T {
  const issue = schema.safeParse(value).error?.issues[0];
  if (issue) throw new Error(`Malformed data at ${issue.path.join(".") || "the top"}: ${issue.message}.`);
  return value as T;
}

function unpack(bytes: Uint8Array): unknown {
  try {
    return packr.unpack(bytes);
  } catch {
    throw new Error("Malformed data: it is not MessagePack.");
  }
}
