import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { NatsError } from "nats";
import { ErrorCode, Events, type JetStreamClient, type JetStreamManager, type NatsConnection } from "nats";

const RETRY_MS = 250;
const USUAL_MAX_PAYLOAD = 1 << 20;
const ENVELOPE_BYTES = 4096;
const PASSING_CLIENT_ERRORS: string[] = [
  ErrorCode.Timeout,
  ErrorCode.NoResponders,
  ErrorCode.Disconnect,
  ErrorCode.JetStream408RequestTimeout,
];
const UNAVAILABLE = 503;
const LASTING_REASONS = /resources|exceeded|no space|not enabled/i;
const PASSING_SERVER_ERRORS: number[] = Object.values({
  consumerJustCreated: 10013,
  consumerNotFound: 10014,
  streamJustCreated: 10058,
  streamNotFound: 10059,
  streamOffline: 10118,
  consumerOffline: 10119,
});

/** Whether an error is of the kind that a restart or a leader election causes. */
export function isPassing(error: unknown): boolean {
  const { code, api_error } = error as NatsError;
  if (!api_error) return PASSING_CLIENT_ERRORS.includes(code);
  // A server that is losing or gaining the lead says "unavailable" in many ways, and so does a full one.
  if (api_error.code === UNAVAILABLE) return !LASTING_REASONS.test(api_error.description);
  return PASSING_SERVER_ERRORS.includes(api_error.err_code ?? 0);
}

/** A connection that rides out the broker's restarts. "doubt" means that a stream may be missing. */
export class Link extends EventEmitter<{ down: []; up: []; doubt: [] }> {
  connected = true;
  readonly jetStream: JetStreamClient;

  constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    /** How long `persist` keeps trying. */
    private readonly patienceMs: number,
  ) {
    super();
    this.setMaxListeners(0);
    this.jetStream = connection.jetstream(manager.getOptions());
    void this.follow();
  }

  /** The most data that one message can carry. */
  get mostBytes(): number {
    return (
      Math.min(USUAL_MAX_PAYLOAD, this.connection.info?.max_payload ?? USUAL_MAX_PAYLOAD) - ENVELOPE_BYTES
    );
  }

  private async follow(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type !== Events.Disconnect && type !== Events.Reconnect) continue;
      this.connected = type === Events.Reconnect;
      this.emit(this.connected ? "up" : "down");
    }
  }

  /** What follows the prefix in a stream's subjects. This is far cheaper than the client's listing consumers. */
  async subjectsUnder(stream: string, prefix: string): Promise<string[]> {
    const { state } = await this.persist(() =>
      this.manager.streams.info(stream, { subjects_filter: `${prefix}>` }),
    );
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(prefix.length));
  }

  async purge(stream: string, filter: string): Promise<void> {
    await this.persist(() => this.manager.streams.purge(stream, { filter }));
  }

  /** Repeats an operation, which must be safe to repeat, while the broker is away or has no leader. */
  async persist<T>(operation: () => Promise<T>, patienceMs = this.patienceMs): Promise<T> {
    const deadline = performance.now() + patienceMs;
    for (;;) {
      if (this.connection.isClosed()) throw new Error("The connection to NATS is closed.");
      try {
        if (this.connected) return await operation();
      } catch (error) {
        if (!isPassing(error)) throw refusal(error as NatsError);
        this.emit("doubt");
      }
      if (performance.now() > deadline) {
        throw new Error(
          `NATS JetStream has not answered for ${patienceMs / 1000} s. Are most of its servers up?`,
        );
      }
      await sleep(RETRY_MS);
    }
  }
}

export function refusal(error: NatsError): Error {
  if (error.name !== "NatsError") return error;
  return new Error(`NATS refused a request: ${error.api_error?.description ?? error.message}.`, {
    cause: error,
  });
}
