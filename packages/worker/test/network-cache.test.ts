import { expect, test } from "vitest";
import { NetworkCache } from "../src/network-cache.ts";

function cacheOf(mostBytes) {
  const fetched = [];
  async function get(name) {
    fetched.push(name);
    if (name === "missing") throw new Error("missing");
    return new Uint8Array(name === "huge" ? 1000 : 40).fill(7);
  }
  return { cache: new NetworkCache({ get }, mostBytes), fetched };
}

test("fetches a network once, into shared memory, however many threads ask", async () => {
  const { cache, fetched } = cacheOf(100);
  const [first, second] = await Promise.all([cache.get("a"), cache.get("a")]);
  expect(second).toBe(first);
  expect(await cache.get("a")).toBe(first);
  expect(first.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect([...first]).toEqual(Array(40).fill(7));
  expect(fetched).toEqual(["a"]);
});

test("lets the least recently used network go, but keeps one that exceeds the bound by itself", async () => {
  const { cache, fetched } = cacheOf(100);
  for (const name of ["a", "b", "a", "c", "a", "b", "huge", "huge", "a"]) await cache.get(name);
  expect(fetched).toEqual(["a", "b", "c", "b", "huge", "a"]);
  expect(cache.bytes).toBe(40);
});

test("does not remember a failure", async () => {
  const { cache, fetched } = cacheOf(100);
  for (const _ of [1, 2]) await expect(cache.get("missing")).rejects.toThrow("missing");
  expect(fetched).toHaveLength(2);
});
