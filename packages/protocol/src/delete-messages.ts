// On NATS 2.9 messages are deleted one by one, because a purge by subject has two faults in 2.9.10:
// - The server goes on counting the purged messages against its limit until it restarts (nats-server PR 3876).
// - Consumers skip every message that waits, on any subject. Those then stay in the stream unseen (PR 3838).
import type { JetStreamManager, MsgRequest, NatsConnection, NatsError } from "nats";
import { codeOf, NO_MESSAGE } from "./refusals.ts";

const BATCH = 32;
const DENIED = /delete not permitted/;
/** JetStream's codes for a message that was not there to delete. */
const ALREADY_GONE = [10043, 10057];

export function purgesBadly({ info }: NatsConnection): boolean {
  return info?.version.startsWith("2.9.") ?? false;
}

/** False if the stream allows only purging, which an operator may have set. */
export async function deleteMessages(
  manager: JetStreamManager,
  stream: string,
  filter: string,
  before = Number.POSITIVE_INFINITY,
): Promise<boolean> {
  for (let from = 1; ; ) {
    const batch: number[] = [];
    while (batch.length < BATCH) {
      const seq = await findNext(manager, stream, filter, from);
      if (seq === undefined || seq >= before) break;
      batch.push(seq);
      from = seq + 1;
    }
    if (batch.length === 0) return true;
    const allowed = await Promise.all(batch.map((seq) => deleteOne(manager, stream, seq)));
    if (allowed.includes(false)) return false;
  }
}

function findNext(
  { streams }: JetStreamManager,
  stream: string,
  filter: string,
  from: number,
): Promise<number | undefined> {
  return streams.getMessage(stream, { seq: from, next_by_subj: filter } as MsgRequest).then(
    ({ seq }) => seq,
    (error) => (codeOf(error) === NO_MESSAGE ? undefined : Promise.reject(error)),
  );
}

/** False if the stream does not allow it. */
function deleteOne({ streams }: JetStreamManager, stream: string, seq: number): Promise<boolean> {
  return streams.deleteMessage(stream, seq, false).catch((error: NatsError) => {
    if (DENIED.test(error.message)) return false;
    if (!ALREADY_GONE.includes(codeOf(error) ?? 0)) throw error;
    return true;
  });
}
