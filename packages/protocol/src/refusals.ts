// Sorts the errors of the NATS client: those that pass, those that last until there is room, and the rest.
import { type ClusterInfo, ErrorCode, type NatsError, nanos } from "nats";

const PASSING_CLIENT_ERRORS: string[] = [
  ErrorCode.Timeout,
  ErrorCode.NoResponders,
  ErrorCode.Disconnect,
  ErrorCode.JetStream408RequestTimeout,
];
const UNAVAILABLE = 503;
const NOT_FOUND = 404;
export const NO_MESSAGE = 10037;
const NO_STORAGE = 10047;
const NO_SUITABLE_SERVERS = 10005;
const LASTING_REASONS = /resources|exceeded|no space|not enabled/i;
/** How a server, an account, a stream and a disk each say that they are full. */
const NO_ROOM = /insufficient resources|resource limits exceeded|maximum (bytes|messages) exceeded|no space/i;
const PASSING_SERVER_ERRORS: number[] = Object.values({
  consumerJustCreated: 10013,
  consumerJustCreatedDifferently: 10148,
  consumerNotFound: 10014,
  streamJustCreated: 10058,
  streamNotFound: 10059,
  streamOffline: 10118,
  consumerOffline: 10119,
});

/** A replica answers its leader every second. */
const REPLICA_SILENCE = nanos(5000);

class NoQuorum extends Error {}

/** A write was refused for lack of room. */
export class BrokerFull extends Error {}

/** Whether an error is of the kind that a restart or a leader election causes. */
export function isPassing(error: unknown): boolean {
  if (error instanceof NoQuorum || lacksServers(error)) return true;
  const { code, api_error } = error as NatsError;
  if (!api_error) return PASSING_CLIENT_ERRORS.includes(code);
  // A server that is losing or gaining the lead says "unavailable" in many ways, and so does a full one.
  if (api_error.code === UNAVAILABLE) return !LASTING_REASONS.test(api_error.description);
  return PASSING_SERVER_ERRORS.includes(api_error.err_code ?? 0);
}

/** Whether a stream was refused because its size cannot be reserved. A server and a cluster say so differently. */
export function isTooLarge(error: unknown): boolean {
  const code = codeOf(error);
  return code === NO_STORAGE || (code === NO_SUITABLE_SERVERS && /storage/.test((error as Error).message));
}

/** Whether a stream was refused because too few servers are up for its replicas, as while a cluster starts. */
export function lacksServers(error: unknown): boolean {
  return codeOf(error) === NO_SUITABLE_SERVERS && !isTooLarge(error);
}

/** Servers describe a stream or consumer even when it has no leader or no majority, from what they last knew. */
export function withQuorum<Info extends { cluster?: ClusterInfo }>(info: Info): Info {
  const { leader, replicas = [] } = info.cluster ?? {};
  const silent = replicas.filter(({ active }) => active > REPLICA_SILENCE).length;
  if (replicas.length > 0 && (!leader || 2 * silent > replicas.length)) throw new NoQuorum();
  return info;
}

export function refusal(error: NatsError): Error {
  if (error.name !== "NatsError") return error;
  const reason = error.api_error?.description ?? error.message;
  if (!NO_ROOM.test(reason)) return new Error(`NATS refused a request: ${reason}.`, { cause: error });
  const advice = 'Delete a study with "gnna remove", or give JetStream more storage.';
  return new BrokerFull(`NATS is full (${reason}). ${advice}`, { cause: error });
}

/** JetStream's own number for the error, if it has one. */
export function codeOf(error: unknown): number | undefined {
  return (error as NatsError).api_error?.err_code;
}

export function unlessMissing(error: NatsError): undefined {
  if (error.api_error?.code !== NOT_FOUND) throw error;
}
