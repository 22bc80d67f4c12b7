import { join } from "node:path";
import { FolderStore } from "@gnna/cli/run/folder-store.ts";
import { KeyValueStore } from "@gnna/coordinator/key-value-store.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { encode } from "@gnna/protocol/codec.ts";
import { describe, expect, test } from "vitest";
import { scratchFolders } from "../support/command.ts";
import { until } from "../support/until.ts";
import { messagesIn, newNamespace, serverForFile } from "./in-process.ts";

const server = serverForFile();
const newFolder = scratchFolders();
const STUDY = "0123456789ab";
const [KEY, OTHER_KEY] = ["one", "two"].map(hashValue);

const STORES = {
  memory: async () => new MemoryStore(),
  folder: async () => new FolderStore(join(newFolder(), "checkpoints")),
  "key-value": async () => new KeyValueStore(await newNamespace(server.current).broker(), STUDY, 1),
};

const large = (first) => Float64Array.from({ length: 150_000 }, (_, at) => first + at / 3);

describe.each(Object.entries(STORES))("the %s store", (_, open) => {
  test("gives back exactly what was put, and undefined for other keys", async () => {
    const store = await open();
    const value = {
      plan: Int32Array.of(9, -1, 2 ** 31 - 1, 9).subarray(1, 3),
      sums: Float64Array.of(0.1, -0, 5e-324, Number.POSITIVE_INFINITY),
      history: [{ step: -1, objective: 1 / 3 }, null, [2 ** 53 - 1, "<b>é</b>", true]],
    };
    await store.put(KEY, value);
    expect(await store.get(KEY)).toEqual(value);
    expect(await store.get(OTHER_KEY)).toBeUndefined();
    await store.put(OTHER_KEY, 0);
    expect(await store.get(OTHER_KEY)).toBe(0);
  });

  test("keeps the value as it was when put", async () => {
    const store = await open();
    const plan = Int32Array.of(1);
    const putting = store.put(KEY, { plan });
    plan[0] = 2;
    await putting;
    (await store.get(KEY)).plan[0] = 3;
    expect(await store.get(KEY)).toEqual({ plan: Int32Array.of(1) });
  });

  test("replaces values whole, small or over 1 MiB", async () => {
    const store = await open();
    for (const value of [{ a: 1 }, large(1), large(1), large(2), { b: 2 }]) {
      await store.put(KEY, value);
      expect(hashValue(await store.get(KEY))).toBe(hashValue(value));
    }
  });

  test("takes many writes at once", async () => {
    const store = await open();
    const values = [...Array(100).keys()];
    await Promise.all(values.map((value) => store.put(hashValue(value), value)));
    expect(await Promise.all(values.map((value) => store.get(hashValue(value))))).toEqual(values);
    await Promise.all(values.slice(0, 5).map((value) => store.put(KEY, [value, value])));
    const [first, second] = await store.get(KEY);
    expect(second).toBe(first);
  });
});

describe("checkpoints in key-value", () => {
  test("pass to the next owner, and the earlier owner can no longer replace them", async () => {
    const broker = await newNamespace(server.current).broker();
    const [earlier, later] = [1, 2].map((epoch) => new KeyValueStore(broker, STUDY, epoch));
    await earlier.put(KEY, "step 100");
    expect(await later.get(KEY)).toBe("step 100");
    await later.put(KEY, "step 900");
    await earlier.put(KEY, "step 200");
    // Here both read the same revision before either writes.
    await Promise.allSettled([later.put(OTHER_KEY, "later"), earlier.put(OTHER_KEY, "earlier")]);
    expect([await later.get(KEY), await later.get(OTHER_KEY)]).toEqual(["step 900", "later"]);
  });

  test("are computed by one of the shards that want them, and by another if that one fails", async () => {
    const namespace = newNamespace(server.current);
    const [here, there] = [await namespace.broker(), await namespace.broker()];
    let [computed, mayFail] = [0, false];
    const want = (broker) => {
      const store = new KeyValueStore(broker, STUDY, 1);
      return store.inTurn(KEY, async () => {
        const saved = await store.get(KEY);
        if (saved !== undefined) return saved;
        if (++computed === 1)
          await until("the failure", () => mayFail).then(() => Promise.reject(new Error("Stopped.")));
        await store.put(KEY, "ranking");
        return "ranking";
      });
    };
    const first = want(here).catch(({ message }) => message);
    await until("the first turn", () => computed === 1);
    let questions = 0;
    const subscription = here.link.connection.subscribe(`${here.names.turns}.>`, {
      callback: () => questions++,
    });
    await here.link.connection.flush();
    const others = Promise.all(Array.from({ length: 20 }, () => want(there)));
    await until("all to ask", () => questions >= 20);
    subscription.unsubscribe();
    expect(computed).toBe(1);
    mayFail = true;
    expect([await first, new Set(await others), computed]).toEqual(["Stopped.", new Set(["ranking"]), 2]);
  });

  test("are computed after all if the shard whose turn it is has frozen", async () => {
    const broker = await newNamespace(server.current).broker();
    broker.link.connection.subscribe(`${broker.names.turns}.${STUDY}.${KEY}`, { callback: () => {} });
    expect(await new KeyValueStore(broker, STUDY, 1).inTurn(KEY, async () => "ranking")).toBe("ranking");
  });

  test("leave no blob behind when a large one is replaced", async () => {
    const broker = await newNamespace(server.current).broker();
    const store = new KeyValueStore(broker, STUDY, 1);
    await store.put(KEY, large(1));
    expect((await messagesIn(broker)).archive).toBeGreaterThan(0);
    await store.put(KEY, "small");
    expect((await messagesIn(broker)).archive).toBe(0);
  });

  test("are purged from a bucket that does not allow deleting", async () => {
    const broker = await newNamespace(server.current).broker();
    const { streams } = broker.link.manager;
    await streams.update(`KV_${broker.names.checkpointBucket}`, { deny_delete: true });
    await new KeyValueStore(broker, STUDY, 1).put(KEY, "step 100");
    await broker.checkpoints.purge(`${STUDY}.>`);
    expect((await messagesIn(broker)).checkpoints).toBe(0);
  });

  test("count as missing when damaged, and are refused when of a newer format", async () => {
    const broker = await newNamespace(server.current).broker();
    const store = new KeyValueStore(broker, STUDY, 1);
    const overwrite = (bytes) => broker.checkpoints.update(`${STUDY}.${KEY}`, () => bytes);
    for (const bytes of [Uint8Array.of(0xc1, 0xff), encode({ formatVersion: 1, epoch: 1, payload: KEY })]) {
      await overwrite(bytes);
      expect(await store.get(KEY)).toBeUndefined();
    }
    await overwrite(encode({ formatVersion: 2 }));
    await expect(store.get(KEY)).rejects.toThrow("written by a newer gnna");
  });
});
