// The state of a submitted study: one key-value entry, which is also the lease on it.
import { refusal } from "@gnna/core/wording.ts";
import { hashSchema } from "@gnna/protocol/blobs.ts";
import { checked, decode } from "@gnna/protocol/codec.ts";
import { idSchema } from "@gnna/protocol/messages.ts";
import { z } from "zod";
import { leaseSchema } from "./leases.ts";
import { progressSchema } from "./progress.ts";

/** Covers the record, the blobs that it names, and the study's shards and checkpoints. */
export const STATE_FORMAT_VERSION = 1;

export const studyRecordSchema = z.strictObject({
  formatVersion: z.literal(STATE_FORMAT_VERSION),
  id: idSchema,
  title: z.string(),
  submittedAt: z.iso.datetime(),
  /** That of its last owner, or else of its submitter. Coordinators of this version and of later ones run it. */
  version: z.string(),
  computedBy: z.strictObject({ gnnaVersion: z.string(), engineVersion: z.int() }),
  ...leaseSchema.shape,
  progress: progressSchema,
  /** A blob in the archive. */
  study: hashSchema,
  /** Another, for a study that ran whole, before there were shards. */
  outcome: hashSchema.optional(),
  /** Blobs in transit. */
  networks: z.array(hashSchema),
});
export type StudyRecord = z.infer<typeof studyRecordSchema>;

/** Refuses a newer format with an InputError. */
export function decodeState<T>(what: string, bytes: Uint8Array, schema: z.ZodType<T>): T {
  const state = decode(bytes, z.object({ formatVersion: z.int() }));
  if (state.formatVersion > STATE_FORMAT_VERSION)
    throw refusal`[newer-format] ${what} was written by a newer gnna. Upgrade to open it.`;
  return checked(state, schema);
}
