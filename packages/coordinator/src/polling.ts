import type { Broker } from "@gnna/protocol/broker.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import { z } from "zod";

const POLL_EVERY_MS = HEARTBEAT_MS / 2;
/** A burst of changes leads to one poll. */
const DEBOUNCE_MS = 20;

/** Spares the coordinators the wait for their next poll of the studies. */
export function announceChange({ bus, names }: Broker): void {
  bus.tell(names.changes, null);
}

/** Yields at once, and then at intervals and after each announced change, until the signal aborts. */
export async function* polls({ bus, names }: Broker, signal: AbortSignal): AsyncGenerator<void> {
  let hasChanged = false;
  let hurry = (): void => {};
  const onChange = (): void => {
    if (!hasChanged) hurry();
    hasChanged = true;
  };
  const stopListening = bus.listen(names.changes, z.null(), onChange);
  signal.addEventListener("abort", onChange);
  try {
    while (!signal.aborted) {
      hasChanged = false;
      yield;
      await new Promise((resolve) => {
        let timer = setTimeout(resolve, hasChanged ? DEBOUNCE_MS : POLL_EVERY_MS);
        hurry = () => {
          clearTimeout(timer);
          timer = setTimeout(resolve, DEBOUNCE_MS);
        };
      });
    }
  } finally {
    stopListening();
    signal.removeEventListener("abort", onChange);
  }
}
