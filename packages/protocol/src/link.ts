import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@gnna/core/input-error.ts";
import { message } from "@gnna/core/message.ts";
import type { JetStreamPublishOptions, NatsError, PubAck, StoredMsg } from "nats";
import { Events, type JetStreamClient, type JetStreamManager, type NatsConnection } from "nats";
import { deleteMessages, purgesBadly } from "./delete-messages.ts";
import { Obstacles } from "./obstacles.ts";
import { BrokerFull, codeOf, isPassing, lacksServers, NO_MESSAGE, refusal, withQuorum } from "./refusals.ts";
import { SendWindow, WINDOW_BYTES } from "./send-window.ts";

export const REQUEST_TIMEOUT_MS = 3000;
const RETRY_MS = 250;
const ROOM_RETRY_MS = 1000;
/** A leader election is mostly over within this time, and is not worth a word. */
const STALL_MS = 4000;
/** Timeouts allow for a line of 1 Mbit/s. */
const SLOWEST_BYTES_PER_MS = 125;
const USUAL_MAX_PAYLOAD = 1 << 20;
const ENVELOPE_BYTES = 4096;

/** A connection that rides out the broker's restarts. "streamSuspect" means that a stream may be missing. */
export class Link extends EventEmitter<{ down: []; up: []; streamSuspect: [] }> {
  connected = true;
  readonly jetStream: JetStreamClient;
  readonly obstacles = new Obstacles();
  /** Resolves only if the connection ends for good: the credentials are revoked, or a subject is denied. */
  readonly lost: Promise<Error>;
  private failure: Error | undefined;
  private readonly window = new SendWindow();

  constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    /** How long `persist` keeps trying. */
    private readonly patienceMs: number,
  ) {
    super();
    this.setMaxListeners(0);
    this.jetStream = connection.jetstream(manager.getOptions());
    this.lost = new Promise((resolve) => {
      const lose = (error: Error): void => {
        this.failure ??= error;
        resolve(error);
      };
      void this.follow(lose);
      void connection.closed().then((error) => {
        if (error) lose(new Error(`NATS closed the connection: ${error.message}.`));
      });
    });
  }

  /** The most data that one message can carry. */
  get mostBytes(): number {
    return (
      Math.min(USUAL_MAX_PAYLOAD, this.connection.info?.max_payload ?? USUAL_MAX_PAYLOAD) - ENVELOPE_BYTES
    );
  }

  private async follow(lose: (error: Error) => void): Promise<void> {
    for await (const { type, permissionContext: denied } of this.connection.status()) {
      // The server keeps the connection open, and the process would wait for messages that never come.
      if (denied) lose(violation(denied.operation, denied.subject));
      if (type !== Events.Disconnect && type !== Events.Reconnect) continue;
      this.connected = type === Events.Reconnect;
      this.emit(this.connected ? "up" : "down");
    }
  }

  /** Tries once to store a message in a stream. Every write goes through here, so that all share one window. */
  publish(subject: string, bytes: Uint8Array, options?: Partial<JetStreamPublishOptions>): Promise<PubAck> {
    const timeout = REQUEST_TIMEOUT_MS + Math.max(WINDOW_BYTES, bytes.length) / SLOWEST_BYTES_PER_MS;
    return this.window.pass(bytes.length, () =>
      this.jetStream.publish(subject, bytes, { ...options, timeout }),
    );
  }

  /** Asks once for a subject's latest message. The stream's leader answers, never a replica that lags. */
  latest(stream: string, subject: string): Promise<StoredMsg | undefined> {
    return this.manager.streams.getMessage(stream, { last_by_subj: subject }).catch((error) => {
      if (codeOf(error) !== NO_MESSAGE) throw error;
      return undefined;
    });
  }

  /** What follows the prefix in a stream's subjects. This is far cheaper than the client's listing consumers. */
  async subjectsUnder(stream: string, prefix: string, wildcard: "*" | ">" = ">"): Promise<string[]> {
    const { state } = await this.persist(() =>
      this.manager.streams.info(stream, { subjects_filter: prefix + wildcard }).then(withQuorum),
    );
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(prefix.length));
  }

  /** Needs no room on the broker. With `before`, it spares the messages from that number on. */
  async purge(stream: string, filter: string, before?: number): Promise<void> {
    const { connection, manager } = this;
    await this.persist(async () => {
      if (purgesBadly(connection) && (await deleteMessages(manager, stream, filter, before))) return;
      await manager.streams.purge(stream, { filter, seq: before });
    });
  }

  /** Repeats an operation, which must be safe to repeat, while the broker is away or has no leader. */
  async persist<T>(operation: () => Promise<T>, patienceMs = this.patienceMs): Promise<T> {
    const start = performance.now();
    let firstFailure: number | undefined;
    let lastError: unknown;
    for (;;) {
      if (this.failure) throw this.failure;
      if (this.connection.isClosed()) throw new Error("The connection to NATS is closed.");
      try {
        if (this.connected) return await operation();
        firstFailure = undefined;
      } catch (error) {
        if (!isPassing(error)) throw await this.explain(error);
        firstFailure ??= performance.now();
        lastError = error;
        if (this.connected && performance.now() - firstFailure > STALL_MS) this.obstacles.note("unavailable");
        this.emit("streamSuspect");
      }
      if (performance.now() - start > patienceMs) throw outOfPatience(patienceMs, lastError);
      await sleep(RETRY_MS);
    }
  }

  /** Repeats a write while the broker is full, until the signal aborts. */
  async whenRoom<T>(write: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (;;) {
      signal?.throwIfAborted();
      try {
        return await write();
      } catch (error) {
        if (!(error instanceof BrokerFull)) throw error;
      }
      await sleep(ROOM_RETRY_MS);
    }
  }

  /** The error to throw for one of the client's that will not pass. */
  async explain(error: unknown): Promise<Error> {
    const refused = refusal(error as NatsError);
    if (refused instanceof BrokerFull) this.obstacles.note("full");
    // A denied request fails just before the connection reports the violation.
    if ((error as NatsError).isPermissionError?.()) await sleep(0);
    return this.failure ?? refused;
  }
}

function outOfPatience(patienceMs: number, lastError: unknown): Error {
  if (lastError !== undefined && lacksServers(lastError)) {
    return new Error("Too few NATS servers are up for the streams' copies. Start more, or lower --replicas.");
  }
  return new Error(`NATS JetStream has not answered for ${patienceMs / 1000} s. Are most of its servers up?`);
}

function violation(operation: string, subject: string): InputError {
  const verb = operation === "publish" ? "publish to" : "subscribe to";
  return new InputError(
    message`[permission-denied] NATS reports a permissions violation: this user may not ${verb} ${{ subject }}.
      Allow it in the server's configuration; docs/nats.md lists the subjects.`,
  );
}
