// Who is there. Every member announces itself once a heartbeat, and counts as gone after a few without.
import { EventEmitter } from "node:events";
import { z } from "zod";
import type { Broker } from "./broker.ts";
import { HEARTBEAT_MS } from "./timing.ts";
import { CLUSTER_VERSION } from "./version.ts";

// Members of every version read this, so fields may be added but never changed.
const memberSchema = z.object({
  role: z.enum(["worker", "coordinator", "session"]),
  id: z.string().max(64),
  version: z.string().max(64),
  /** A worker's threads. */
  capacity: z.int().min(0),
  /** A worker's busy threads, a coordinator's studies, or a session's unfinished tasks. */
  load: z.int().min(0),
  leaving: z.boolean(),
});
export type Member = z.infer<typeof memberSchema>;

const SILENCE_MS = 5 * HEARTBEAT_MS;

export interface Announcer {
  /** Announces a change without waiting for the next heartbeat. */
  now(): void;
  leave(): void;
}

export function announce(
  { bus, names }: Broker,
  self: Pick<Member, "role" | "id" | "capacity">,
  load: () => number,
): Announcer {
  const tell = (leaving: boolean): void =>
    bus.tell(names.presence, { ...self, version: CLUSTER_VERSION, load: load(), leaving } satisfies Member);
  const now = (): void => tell(false);
  const heartbeat = setInterval(now, HEARTBEAT_MS);
  const stopAnswering = bus.listen(names.rollCall, z.null(), now);
  now();
  return {
    now,
    leave() {
      clearInterval(heartbeat);
      stopAnswering();
      tell(true);
    },
  };
}

/** The live members of a namespace. Emits "change" when one comes or goes, or a session's load changes. */
export class Roster extends EventEmitter<{ change: [] }> {
  /** The threads of the workers that can run this version's tasks. */
  threads = 0;
  private readonly entries = new Map<string, { member: Member; heardAt: number }>();
  private readonly sweeper = setInterval(() => this.forgetSilent(), HEARTBEAT_MS);
  private readonly stopListening: () => void;

  constructor({ bus, names }: Broker) {
    super();
    this.setMaxListeners(0);
    this.stopListening = bus.listen(names.presence, memberSchema, (member) => this.note(member));
    bus.tell(names.rollCall, null);
  }

  /** Members of this version. */
  peers(role: Member["role"]): Member[] {
    return this.all().filter((member) => member.role === role && member.version === CLUSTER_VERSION);
  }

  all(): Member[] {
    return Array.from(this.entries.values(), ({ member }) => member);
  }

  close(): void {
    clearInterval(this.sweeper);
    this.stopListening();
  }

  private note(member: Member): void {
    const earlier = this.entries.get(member.id)?.member;
    if (member.leaving) this.entries.delete(member.id);
    else this.entries.set(member.id, { member, heardAt: performance.now() });
    if (!earlier || member.leaving || (member.role === "session" && member.load !== earlier.load)) {
      this.changed();
    }
  }

  private forgetSilent(): void {
    const before = this.entries.size;
    for (const [id, { heardAt }] of this.entries) {
      if (performance.now() - heardAt > SILENCE_MS) this.entries.delete(id);
    }
    if (this.entries.size < before) this.changed();
  }

  private changed(): void {
    this.threads = this.peers("worker").reduce((sum, { capacity }) => sum + capacity, 0);
    this.emit("change");
  }
}
