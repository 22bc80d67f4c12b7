import { InputError } from "@gnna/core/input-error.ts";
import type { Store } from "@gnna/core/run/store.ts";
import { type Blobs, payloadSchema, UnreadableBlob } from "@gnna/protocol/blobs.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import type { Entry } from "@gnna/protocol/key-value.ts";
import { inTurn } from "@gnna/protocol/turns.ts";
import pLimit from "p-limit";
import { z } from "zod";
import type { EarlierWork } from "./earlier-work.ts";
import { decodeState, STATE_FORMAT_VERSION } from "./study-record.ts";

const checkpointSchema = z.strictObject({
  formatVersion: z.literal(STATE_FORMAT_VERSION),
  /** That of the owner who wrote it. */
  epoch: z.int(),
  payload: payloadSchema,
});
type Checkpoint = z.infer<typeof checkpointSchema>;

/** A large study looks for thousands of checkpoints at once, and the server drops requests that pile up. */
const MOST_REQUESTS = 32;

interface StoreOptions {
  /** Where an earlier study holds a checkpoint that this one lacks. */
  readonly earlier?: EarlierWork;
  /** Ends any wait for room on the broker, or for a turn. */
  readonly signal?: AbortSignal;
}

/**
 * A study's checkpoints in NATS key-value. Each write names the revision that it replaces, and is left out
 * if a later owner wrote that revision. So an owner that wakes from a freeze cannot undo its successor's work.
 */
export class KeyValueStore implements Store {
  private readonly requests = pLimit(MOST_REQUESTS);

  constructor(
    private readonly broker: Broker,
    private readonly studyId: string,
    /** Higher for each later owner. */
    private readonly epoch: number,
    private readonly options: StoreOptions = {},
  ) {}

  /** What it finds in an earlier study it copies, since that study may be removed. */
  async get(key: string): Promise<unknown> {
    const own = await this.requests(() => this.load(this.studyId, key));
    if (own !== undefined) return own;
    const inherited = await this.inherit(key);
    if (inherited !== undefined) await this.put(key, inherited);
    return inherited;
  }

  /** Like `get`, but writes nothing. */
  async peek(key: string): Promise<unknown> {
    return (await this.requests(() => this.load(this.studyId, key))) ?? this.inherit(key);
  }

  /** Waits while the broker is full. */
  put(key: string, value: unknown): Promise<void> {
    const bytes = encode(value);
    return this.requests(() => this.broker.link.whenRoom(() => this.save(key, bytes), this.options.signal));
  }

  inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
    const { bus, names, checkpoints } = this.broker;
    return inTurn(bus, {
      subject: `${names.turns}.${this.studyId}.${key}`,
      work,
      isDone: async () => (await checkpoints.get(`${this.studyId}.${key}`)) !== undefined,
      signal: this.options.signal,
    });
  }

  private async inherit(key: string): Promise<unknown> {
    const holder = this.options.earlier?.holderOf(key);
    return holder === undefined ? undefined : this.requests(() => this.load(holder, key));
  }

  private async load(studyId: string, key: string): Promise<unknown> {
    const checkpoint = this.read(await this.broker.checkpoints.get(`${studyId}.${key}`));
    try {
      return checkpoint && decode(await this.blobsOf(studyId, key).unwrap(checkpoint.payload), z.unknown());
    } catch (error) {
      if (!(error instanceof UnreadableBlob)) throw error;
      return undefined;
    }
  }

  private async save(key: string, bytes: Uint8Array): Promise<void> {
    const { epoch } = this;
    const blobs = this.blobsOf(this.studyId, key);
    const payload = await blobs.wrap(bytes);
    let replaced: Checkpoint | undefined;
    await this.broker.checkpoints.update(`${this.studyId}.${key}`, (entry) => {
      const found = this.read(entry);
      replaced = found && found.epoch > epoch ? undefined : found;
      if (replaced !== found) return undefined;
      return encode({ formatVersion: STATE_FORMAT_VERSION, epoch, payload } satisfies Checkpoint);
    });
    const before = replaced?.payload;
    if (typeof before !== "string") return;
    // The same value is saved again when its blob could not be read.
    await (before === payload ? blobs.mend(bytes, before) : blobs.delete(before));
  }

  /** A damaged checkpoint counts as missing. */
  private read(entry: Entry | undefined): Checkpoint | undefined {
    try {
      return entry && decodeState(`A checkpoint of the study ${this.studyId}`, entry.bytes, checkpointSchema);
    } catch (error) {
      if (error instanceof InputError) throw error;
      return undefined;
    }
  }

  private blobsOf(studyId: string, key: string): Blobs {
    return checkpointBlobs(this.broker, studyId).within(key);
  }
}

export async function clearCheckpoints(broker: Broker, studyId: string): Promise<void> {
  await broker.checkpoints.purge(`${studyId}.>`);
  await checkpointBlobs(broker, studyId).clear();
}

function checkpointBlobs({ archive }: Broker, studyId: string): Blobs {
  return archive.within(studyId).within("checkpoints");
}
