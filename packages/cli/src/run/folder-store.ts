import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@gnna/core/input-error.ts";
import type { Store } from "@gnna/core/run/store.ts";
import { Packr } from "msgpackr/pack";
import writeFileAtomic from "write-file-atomic";
import { z } from "zod";

const FORMAT_VERSION = 1;
const envelopeSchema = z.object({ formatVersion: z.int(), value: z.unknown() });
const packr = new Packr({ moreTypes: true, useRecords: false });

/** Checkpoints as one MessagePack file a key. The folder is made on the first write. */
export class FolderStore implements Store {
  constructor(private readonly folder: string) {}

  async get(key: string): Promise<unknown> {
    const path = this.pathOf(key);
    const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw error;
    });
    const envelope = bytes && unpack(bytes);
    if (envelope && envelope.formatVersion > FORMAT_VERSION) {
      throw new InputError(`The checkpoint ${path} was written by a newer gnna. Upgrade to go on from it.`);
    }
    return envelope?.value;
  }

  async put(key: string, value: unknown): Promise<void> {
    // The packer reuses its buffer, so the bytes are copied before anything is awaited.
    const bytes = Buffer.from(packr.pack({ formatVersion: FORMAT_VERSION, value }));
    await mkdir(this.folder, { recursive: true });
    await writeFileAtomic(this.pathOf(key), bytes, { fsync: false });
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.msgpack`);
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
