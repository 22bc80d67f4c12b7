import type { Blobs } from "@gnna/protocol/blobs.ts";
import { LRUCache } from "lru-cache";

const MOST_BYTES = 256 << 20;

/** The packed networks that a worker has fetched, in memory that its threads share. */
export class NetworkCache {
  private readonly cache: LRUCache<string, Uint8Array>;
  private readonly fetching = new Map<string, Promise<Uint8Array>>();

  constructor(
    private readonly blobs: Pick<Blobs, "get">,
    mostBytes = MOST_BYTES,
  ) {
    // A network that is larger than the whole cache displaces all others, but is still kept.
    const sizeCalculation = ({ length }: Uint8Array) => Math.max(1, Math.min(mostBytes, length));
    this.cache = new LRUCache({ maxSize: mostBytes, sizeCalculation });
  }

  get bytes(): number {
    return this.cache.calculatedSize;
  }

  async get(hash: string): Promise<Uint8Array> {
    return this.cache.get(hash) ?? this.fetching.get(hash) ?? this.fetch(hash);
  }

  private fetch(hash: string): Promise<Uint8Array> {
    const fetching = this.blobs
      .get(hash)
      .then((bytes) => {
        const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
        shared.set(bytes);
        this.cache.set(hash, shared);
        return shared;
      })
      .finally(() => this.fetching.delete(hash));
    this.fetching.set(hash, fetching);
    return fetching;
  }
}
