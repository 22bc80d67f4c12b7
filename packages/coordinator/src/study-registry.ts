// A study that should run has a ticket, a key beside its record. Cancelling deletes the ticket, because a
// full broker refuses every write, but never a deletion.

import { hashBytes } from "@gnna/core/run/content-hash.ts";
import {
  closeStudy,
  countCells,
  type PreparedStudy,
  preparedStudySchema,
  type Study,
} from "@gnna/core/study/prepared-study.ts";
import { refusal } from "@gnna/core/wording.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import { idSchema, newId } from "@gnna/protocol/messages.ts";
import { announce } from "@gnna/protocol/presence.ts";
import { BrokerFull } from "@gnna/protocol/refusals.ts";
import { CLUSTER_VERSION, canRun } from "@gnna/protocol/version.ts";
import { clearCheckpoints } from "./key-value-store.ts";
import { hasEnded, LeasedRecord, type Seen } from "./leases.ts";
import { announceChange } from "./polling.ts";
import { addProgress, noProgress } from "./progress.ts";
import { ShardRegistry } from "./shard-registry.ts";
import { decodeState, STATE_FORMAT_VERSION, type StudyRecord, studyRecordSchema } from "./study-record.ts";

const TICKETS = "ticket.";
/** Its studies get their tickets when a later coordinator takes them over. */
const VERSION_WITHOUT_TICKETS = "p1e1";

/** The submitted studies of a namespace. */
export class StudyRegistry {
  constructor(private readonly broker: Broker) {}

  /**
   * The record comes last, so a coordinator never sees a study whose data is still on its way. If this fails
   * or the signal aborts, the upload is deleted. If the process dies or is cut off, a coordinator deletes it.
   */
  async submit(study: Study, gnnaVersion: string, signal?: AbortSignal): Promise<StudyRecord> {
    const id = newId();
    const announcer = announce(this.broker, () => ({ role: "session", id, capacity: 0, load: 0 }));
    try {
      await this.issueTicket(id);
      const record: StudyRecord = {
        formatVersion: STATE_FORMAT_VERSION,
        id,
        title: study.title,
        submittedAt: new Date().toISOString(),
        version: CLUSTER_VERSION,
        computedBy: { gnnaVersion, engineVersion: 1 },
        state: "queued",
        epoch: 0,
        silentOwners: 0,
        progress: noProgress(countCells(study.experiments)),
        study: await this.broker.archive.within(id).put(encode(closeStudy(study)), undefined, signal),
        networks: study.networks.map(({ packed }) => hashBytes(packed)),
      };
      if (!(await this.hasTicket(id))) {
        throw new Error(
          "The upload stalled for so long that a coordinator deleted it. Submit the study again.",
        );
      }
      signal?.throwIfAborted();
      await this.lease(id).create(record);
      announceChange(this.broker);
      return record;
    } catch (error) {
      const { connected, obstacles } = this.broker.link;
      if (connected && !obstacles.has("unavailable")) await this.erase(id).catch(() => {});
      throw error;
    } finally {
      announcer.leave();
    }
  }

  ids(): Promise<string[]> {
    return this.broker.studies.keys();
  }

  /** The studies that should run, and those that are being submitted. */
  idsWithTickets(): Promise<string[]> {
    return this.broker.studies.keys(TICKETS);
  }

  lease(id: string): LeasedRecord<StudyRecord> {
    const read = (bytes: Uint8Array) => decodeState(`The study ${id}`, bytes, studyRecordSchema);
    return new LeasedRecord(this.broker.studies, id, read);
  }

  shards(id: string): ShardRegistry {
    return new ShardRegistry(this.broker, id);
  }

  /** A study that has lost its ticket is shown as cancelled, whatever its record says. */
  async find(id: string): Promise<Seen<StudyRecord> | undefined> {
    let seen = idSchema.safeParse(id).success ? await this.lease(id).find() : undefined;
    while (seen && !hasEnded(seen.record) && seen.record.version !== VERSION_WITHOUT_TICKETS) {
      if (await this.hasTicket(id)) break;
      // The ticket also goes when the study ends, which it may just have done.
      const again = await this.lease(id).find();
      if (again?.revision === seen.revision)
        return { ...seen, record: { ...seen.record, state: "cancelled" } };
      seen = again;
    }
    return seen;
  }

  /** Throws an InputError if there is no such study. */
  async read(id: string): Promise<StudyRecord> {
    const seen = await this.find(id);
    if (seen) return seen.record;
    throw refusal`[unknown-study] There is no study ${{ id }} in this namespace. "gnna status" lists the studies.`;
  }

  /** The oldest first. One record that cannot be read does not hide the others. */
  async readAll(onFault: (id: string, error: Error) => void = () => {}): Promise<StudyRecord[]> {
    const records: StudyRecord[] = [];
    for (const id of await this.ids()) {
      const seen = await this.find(id).catch((error: Error) => onFault(id, error));
      if (seen) records.push(seen.record);
    }
    return records.sort((a, b) => a.submittedAt.localeCompare(b.submittedAt));
  }

  /** Its coordinators find out when they next renew their leases. A study that has ended stays as it is. */
  async cancel(id: string): Promise<StudyRecord> {
    const before = await this.read(id);
    if (hasEnded(before)) return before;
    const mark = () =>
      this.lease(id).change(({ record }) => (hasEnded(record) ? undefined : { state: "cancelled" }));
    await mark().catch(async (error) => {
      if (!(error instanceof BrokerFull)) throw error;
      if (before.version !== VERSION_WITHOUT_TICKETS) return;
      // Only its record can say that it is cancelled, so it gives up its checkpoints to make room.
      await clearCheckpoints(this.broker, id);
      await mark();
    });
    await this.retire(id);
    return this.read(id);
  }

  /** Queues a study that has ended once more. What it has finished is kept, so only the rest is computed. */
  async retry(id: string): Promise<StudyRecord> {
    const before = await this.read(id);
    if (!hasEnded(before))
      throw refusal`[study-unfinished] The study ${{ id }} is still ${{ state: before.state }}, so there is
        nothing to retry yet.`;
    if (!canRun(before.version))
      throw refusal`[other-cluster-version] The study ${{ id }} needs a gnna of cluster version
        ${{ version: before.version }}.`;
    const shards = this.shards(id);
    const finished = await shards.allFinished();
    const flawed = finished.filter(({ hasErrors }) => hasErrors);
    const kept = finished.filter(({ hasErrors }) => !hasErrors).map(({ progress }) => progress);
    const progress = addProgress(before.progress.total, kept);
    // The shards tell, and not the record: a retry that was cut short has forgotten some of them.
    const isWhole = before.outcome
      ? before.progress.failed === 0
      : flawed.length === 0 && progress.done === progress.total;
    if (before.state === "done" && isWhole)
      throw refusal`[nothing-to-retry] Nothing in the study ${{ id }} failed, so there is nothing to retry.`;
    // First, so that nothing is forgotten on a broker that is too full to go on.
    await this.issueTicket(id);
    await shards.close();
    for (const shard of flawed) await shards.forget(shard);
    const fresh = { state: "queued", version: CLUSTER_VERSION, silentOwners: 0, progress } as const;
    await this.lease(id).change(() => ({ ...fresh, error: undefined, outcome: undefined }));
    announceChange(this.broker);
    return before;
  }

  async remove(id: string): Promise<void> {
    const record = await this.read(id);
    if (!hasEnded(record))
      throw refusal`[study-unfinished] The study ${{ id }} is ${{ state: record.state }}. Stop it first with
        "gnna cancel ${{ id }}".`;
    // Another run that uses one of these networks uploads it again when a worker misses it.
    for (const hash of record.networks) await this.broker.transit.delete(hash);
    await this.erase(id);
    // A shard that stopped just now may have written behind that, and left it since the record was still there.
    await this.erase(id);
  }

  /** Deletes all that is stored under the id. The record goes last, so this can be repeated if cut short. */
  async erase(id: string): Promise<void> {
    await this.retire(id);
    await this.shards(id).removeRecords();
    await this.broker.checkpoints.purge(`${id}.>`);
    await this.broker.archive.within(id).clear();
    await this.broker.studies.purge(id);
  }

  async issueTicket(id: string): Promise<void> {
    await this.broker.studies.update(TICKETS + id, () => encode(null));
  }

  /** Deletes what only a running study needs. With `revision`, it spares the ticket of a later retry. */
  async retire(id: string, revision?: number): Promise<void> {
    await this.broker.studies.purge(TICKETS + id, revision);
    await this.shards(id).close();
    await this.broker.queue.purge(id);
  }

  async loadStudy({ id, study }: StudyRecord): Promise<PreparedStudy> {
    return decode(await this.broker.archive.within(id).get(study), preparedStudySchema);
  }

  private async hasTicket(id: string): Promise<boolean> {
    return (await this.broker.studies.get(TICKETS + id)) !== undefined;
  }
}
