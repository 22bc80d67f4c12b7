import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Store } from "@gnna/core/run/store.ts";
import { refusal } from "@gnna/core/wording.ts";
import { writeFiles } from "@gnna/worker/write-files.ts";
import { Packr } from "msgpackr/pack";
import { z } from "zod";

const FORMAT_VERSION = 1;
const envelopeSchema = z.object({ formatVersion: z.int(), value: z.unknown() });
const packr = new Packr({ moreTypes: true, useRecords: false });

/** Checkpoints as one MessagePack file a key. The folder is made on the first write. */
export class FolderStore implements Store {
  /** `onFailure` hears of a checkpoint that cannot be written. */
  constructor(
    private readonly folder: string,
    private readonly onFailure?: (error: unknown) => void,
  ) {}

  async get(key: string): Promise<unknown> {
    const path = join(this.folder, `${key}.msgpack`);
    const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw error;
    });
    const envelope = bytes && unpack(bytes);
    if (envelope && envelope.formatVersion > FORMAT_VERSION)
      throw refusal`[newer-format] The checkpoint ${{ path }} was written by a newer gnna. Upgrade to go on from it.`;
    return envelope?.value;
  }

  async put(key: string, value: unknown): Promise<void> {
    const bytes = packr.pack({ formatVersion: FORMAT_VERSION, value });
    try {
      writeFiles(this.folder, [[`${key}.msgpack`, bytes]], { isCache: true });
    } catch (error) {
      this.onFailure?.(error);
      throw error;
    }
  }
}

/** A file that a power cut left incomplete counts as missing, and its value is computed again. */
function unpack(bytes: Buffer): z.infer<typeof envelopeSchema> | undefined {
  try {
    return envelopeSchema.parse(packr.unpack(bytes));
  } catch {
    return undefined;
  }
}
