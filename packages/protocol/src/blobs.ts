import { hashBytes } from "@gnna/core/tasks/content-hash.ts";
import type { ObjectResult, ObjectStore } from "nats";
import { z } from "zod";
import type { Link } from "./link.ts";

export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/);

/** Bytes that fit in a message, or else the hash under which the object store holds them. */
export const payloadSchema = z.union([
  z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  hashSchema,
]);
export type Payload = z.infer<typeof payloadSchema>;

export class UnreadableBlob extends Error {}

const MOST_INLINE_BYTES = 1 << 20;
const ENVELOPE_BYTES = 4096;
/** An upload's chunks all leave at once, so its time limit allows for a line of 4 Mbit/s. */
const SLOWEST_BYTES_PER_MS = 500;
const STALL_MS = 5000;
const MOST_DOWNLOADS = 3;

/** Byte strings of any size in an object store, named by their SHA-256. */
export class Blobs {
  constructor(
    private readonly link: Link,
    private readonly store: ObjectStore,
    private readonly bucket: string,
    private readonly folder = "",
  ) {}

  /** A part of this store that can be cleared by itself. */
  within(name: string): Blobs {
    return new Blobs(this.link, this.store, this.bucket, `${this.folder}${name}/`);
  }

  /** Uploads the bytes unless they are there already. Resolves to their hash. */
  async put(bytes: Uint8Array, hash = hashBytes(bytes)): Promise<string> {
    const name = this.folder + hash;
    const timeout = STALL_MS + Math.round(bytes.length / SLOWEST_BYTES_PER_MS);
    await this.link.persist(async () => {
      const present = await this.store.info(name);
      if (!present || present.deleted) await this.store.putBlob({ name }, bytes, { timeout });
    });
    return hash;
  }

  /** Throws UnreadableBlob unless the store holds exactly the bytes with this hash. */
  async get(hash: string): Promise<Uint8Array> {
    for (let download = 1; download <= MOST_DOWNLOADS; download++) {
      const object = await this.link.persist(() => this.store.get(this.folder + hash));
      if (!object) throw new UnreadableBlob(`The blob ${hash} is missing from NATS.`);
      const bytes = await readAll(object);
      if (bytes && hashBytes(bytes) === hash) return bytes;
    }
    throw new UnreadableBlob(`The blob ${hash} in NATS is corrupt.`);
  }

  /** Replaces a missing or corrupt blob, and leaves a sound one to those who are reading it. */
  async mend(bytes: Uint8Array, hash: string): Promise<void> {
    await this.get(hash).catch(async (error) => {
      if (!(error instanceof UnreadableBlob)) throw error;
      await this.delete(hash);
      await this.put(bytes, hash);
    });
  }

  fitsInMessage(bytes: Uint8Array): boolean {
    const limit = Math.min(MOST_INLINE_BYTES, this.link.connection.info?.max_payload ?? MOST_INLINE_BYTES);
    return bytes.length <= limit - ENVELOPE_BYTES;
  }

  async wrap(bytes: Uint8Array): Promise<Payload> {
    return this.fitsInMessage(bytes) ? bytes : this.put(bytes);
  }

  async unwrap(payload: Payload): Promise<Uint8Array> {
    return typeof payload === "string" ? this.get(payload) : payload;
  }

  async delete(hash: string): Promise<void> {
    const name = this.folder + hash;
    await this.link.persist(() => this.store.delete(name));
    // The store would keep a marker of the deletion for ever.
    const marker = Buffer.from(name).toString("base64").replaceAll("+", "-").replaceAll("/", "_");
    await this.link.purge(`OBJ_${this.bucket}`, `$O.${this.bucket}.M.${marker}`);
  }

  async clear(): Promise<void> {
    for (const marker of await this.link.subjectsUnder(`OBJ_${this.bucket}`, `$O.${this.bucket}.M.`)) {
      const name = Buffer.from(marker, "base64url").toString();
      if (name.startsWith(this.folder)) await this.delete(name.slice(this.folder.length));
    }
  }
}

/** Resolves to undefined if the download breaks or stalls: the client would wait for a lost chunk for ever. */
async function readAll({ data, error }: ObjectResult): Promise<Uint8Array | undefined> {
  error.catch(() => {});
  const reader = data.getReader();
  const stall = setTimeout(() => reader.cancel().catch(() => {}), STALL_MS);
  const chunks: Uint8Array[] = [];
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      chunks.push(read.value);
      stall.refresh();
    }
    return Buffer.concat(chunks);
  } catch {
    return undefined;
  } finally {
    clearTimeout(stall);
  }
}
