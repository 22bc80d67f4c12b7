import type { KV, NatsError } from "nats";
import type { Link } from "./link.ts";

export interface Entry {
  readonly bytes: Uint8Array;
  readonly revision: number;
}

/** JetStream's codes for a write that expected another revision, or that met one still in flight. */
const REVISION_CONFLICTS = [10071, 10164];

/** A key-value bucket in which every write names the revision that it replaces. */
export class KeyValue {
  constructor(
    private readonly link: Link,
    private readonly store: KV,
    private readonly bucket: string,
  ) {}

  async get(key: string): Promise<Entry | undefined> {
    const entry = await this.link.persist(() => this.store.get(key));
    return entry?.operation === "PUT" ? { bytes: entry.value, revision: entry.revision } : undefined;
  }

  /**
   * Writes what `change` makes of the key's entry, unless that is undefined. If another write comes
   * between, or the broker's answer is lost, `change` is asked again with the entry as it then is.
   */
  async update(key: string, change: (entry: Entry | undefined) => Uint8Array | undefined): Promise<void> {
    const tryOnce = async (): Promise<boolean> => {
      const entry = await this.store.get(key);
      const revision = entry?.revision ?? 0;
      const bytes = change(entry?.operation === "PUT" ? { bytes: entry.value, revision } : undefined);
      if (bytes === undefined) return true;
      return this.store.put(key, bytes, { previousSeq: revision }).then(
        () => true,
        (error: NatsError) => {
          if (REVISION_CONFLICTS.includes(error.api_error?.err_code ?? 0)) return false;
          throw error;
        },
      );
    };
    while (!(await this.link.persist(tryOnce)));
  }

  keys(): Promise<string[]> {
    return this.link.subjectsUnder(`KV_${this.bucket}`, `$KV.${this.bucket}.`);
  }

  /** Removes the keys that match, and leaves no marker. The pattern may end in the wildcard `>`. */
  purge(pattern: string): Promise<void> {
    return this.link.purge(`KV_${this.bucket}`, `$KV.${this.bucket}.${pattern}`);
  }
}
