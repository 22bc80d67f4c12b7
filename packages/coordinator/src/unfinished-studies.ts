import type { Broker } from "@gnna/protocol/broker.ts";
import { canRun } from "@gnna/protocol/version.ts";
import { hasEnded, type Seen } from "./leases.ts";
import type { StudyRecord } from "./study-record.ts";
import { StudyRegistry } from "./study-registry.ts";

/** Lists the studies that this version has yet to run. It remembers the others, so that a look stays cheap. */
export class UnfinishedStudies {
  private readonly registry: StudyRegistry;
  /** Studies that this version cannot read or run. */
  private readonly foreign = new Set<string>();
  /** Studies that have ended. They are read again only if a retry gives them a ticket. */
  private ended = new Set<string>();

  constructor(
    broker: Broker,
    private readonly onFault: (error: Error, study: string) => void,
  ) {
    this.registry = new StudyRegistry(broker);
  }

  /** The oldest first. */
  async list(): Promise<Seen<StudyRecord>[]> {
    const ids = await this.registry.ids();
    const tickets = new Set(await this.registry.idsWithTickets());
    this.ended = new Set(ids.filter((id) => this.ended.has(id) && !tickets.has(id)));
    const unfinished: Seen<StudyRecord>[] = [];
    for (const id of ids.filter((id) => !this.ended.has(id) && !this.foreign.has(id))) {
      const seen = await this.registry.find(id).catch((error: Error) => {
        this.onFault(error, id);
        // A refusal by the broker has a cause, and may pass. A record that cannot be decoded stays so.
        if (error.cause === undefined) this.foreign.add(id);
      });
      if (!seen) continue;
      if (!canRun(seen.record.version)) this.foreign.add(id);
      else if (hasEnded(seen.record)) this.ended.add(id);
      else unfinished.push(seen);
    }
    return unfinished.sort((a, b) => a.record.submittedAt.localeCompare(b.record.submittedAt));
  }
}
