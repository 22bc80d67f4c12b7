import { setTimeout as sleep } from "node:timers/promises";

/** Polls until the check gives a truthy value. The limit is for a hang, not for a slow machine. */
export async function until<T>(
  what: string,
  check: () => T | Promise<T>,
  limitMs = 120_000,
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(20)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
