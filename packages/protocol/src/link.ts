import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { NatsError } from "nats";
import { ErrorCode, Events, type JetStreamClient, type JetStreamManager, type NatsConnection } from "nats";

const RETRY_MS = 250;
const PASSING_CLIENT_ERRORS: string[] = [
  ErrorCode.Timeout,
  ErrorCode.NoResponders,
  ErrorCode.Disconnect,
  ErrorCode.JetStream408RequestTimeout,
];
const PASSING_SERVER_ERRORS: number[] = Object.values({
  noLeader: 10008,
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
  return api_error
    ? PASSING_SERVER_ERRORS.includes(api_error.err_code ?? 0)
    : PASSING_CLIENT_ERRORS.includes(code);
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
        if (!isPassing(error)) throw explain(error as NatsError);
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

function explain(error: NatsError): Error {
  if (error.name !== "NatsError") return error;
  return new Error(`NATS refused a request: ${error.api_error?.description ?? error.message}.`, {
    cause: error,
  });
}
