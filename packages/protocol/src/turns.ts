// Lets one process at a time do a piece of work that several want, without storing anything. Whoever has the
// turn listens on the work's subject, so the broker's "nobody listens" means that the turn is free. It only
// saves time: two that ask in the same instant may both do the work, and get the same result.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Bus, NoAnswer } from "./bus.ts";
import { HEARTBEAT_MS } from "./timing.ts";

const ASK_EVERY_MS = 250;
/** One that leaves this many questions in a row unanswered is taken to be frozen. One may be the asker's fault. */
const MOST_SILENCES = 3;

interface Turn<T> {
  readonly subject: string;
  work(): Promise<T>;
  /** Whether another has done the work. `work` then only fetches the result, which needs no turn. */
  isDone(): Promise<boolean>;
  readonly signal?: AbortSignal;
}

export async function inTurn<T>(bus: Bus, { subject, work, isDone, signal }: Turn<T>): Promise<T> {
  const ask = () => bus.ask(subject, null, z.literal(true), HEARTBEAT_MS);

  async function untilFree(): Promise<NoAnswer> {
    for (let silences = 0; silences < MOST_SILENCES; ) {
      await sleep(ASK_EVERY_MS);
      signal?.throwIfAborted();
      const answer = await ask();
      if (answer === "nobody") return answer;
      silences = answer === "silent" ? silences + 1 : 0;
    }
    return "silent";
  }

  let free: NoAnswer = "nobody";
  do {
    // The broker takes these two in order, so whoever asks next finds this one listening.
    const asking = ask();
    const stopListening = bus.listen(subject, z.null(), (_, respond) => respond?.(true));
    try {
      const answer = await asking;
      if (answer === "nobody" || answer === free) return await work();
    } finally {
      stopListening();
    }
    free = await untilFree();
  } while (!(await isDone()));
  return work();
}
