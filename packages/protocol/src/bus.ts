import { ErrorCode, type NatsError } from "nats";
import type { z } from "zod";
import { decode, encode } from "./codec.ts";
import type { Link } from "./link.ts";

/** "nobody" is the broker's word that no one listens. "silent" may only mean that the listener is busy. */
export type Answer = "yes" | "no" | "nobody" | "silent";

const YES = Uint8Array.of(1);
const NO = Uint8Array.of(0);

/** Plain NATS messages. They are quick, and are lost when either side is not connected. */
export class Bus {
  constructor(private readonly link: Link) {}

  tell(subject: string, message: unknown): void {
    const { connection } = this.link;
    if (!connection.isClosed()) connection.publish(subject, encode(message));
  }

  ask(subject: string, message: unknown, timeout: number): Promise<Answer> {
    return this.link.connection.request(subject, encode(message), { timeout }).then(
      ({ data }) => (data[0] === YES[0] ? "yes" : "no"),
      (error: NatsError) => (error.code === ErrorCode.NoResponders ? "nobody" : "silent"),
    );
  }

  /**
   * Passes on the messages that fit the schema, and drops all others. What `receive` returns answers a
   * question. Returns a function that stops listening.
   */
  listen<T>(subject: string, schema: z.ZodType<T>, receive: (message: T) => unknown): () => void {
    const subscription = this.link.connection.subscribe(subject, {
      callback(error, raw) {
        if (error) return;
        let message: T;
        try {
          message = decode(raw.data, schema);
        } catch {
          return;
        }
        const answer = receive(message);
        if (raw.reply) raw.respond(answer === true ? YES : NO);
      },
    });
    return () => subscription.unsubscribe();
  }
}
