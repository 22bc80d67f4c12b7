// messages.json holds what a broker stored for the first release: one finished study and one whose owner was killed.
// It is frozen. Every later version must open it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { KeyValueStore } from "@gnna/coordinator/key-value-store.ts";
import { StudyRegistry } from "@gnna/coordinator/study-registry.ts";
import { encode } from "@gnna/protocol/codec.ts";
import { expect, test } from "vitest";
import { gnna, gnnaJson, ROOT, scratchFolders } from "../support/command.ts";
import { readRows } from "../support/studies.ts";
import { newNamespace, serverForFile } from "./in-process.ts";

const SAMPLE = join(ROOT, "test/fixtures/stored/v1/cluster");
const [FINISHED, UNDER_WAY] = ["5f20b5022845", "d05e271129dd"];
const UNPROTECTED_KEY = "e4934f998b2749cc8381588237f34a2cfb76dd75548da7e8fcdbf10767b2d8bf";

const server = serverForFile();
const newFolder = scratchFolders();

test("the first release's cluster state opens, and a newer format is refused", async () => {
  const broker = await newNamespace(server.current, "gnna").broker();
  for (const { subject, base64 } of JSON.parse(readFileSync(join(SAMPLE, "messages.json"), "utf8"))) {
    await broker.link.jetStream.publish(subject, Buffer.from(base64, "base64"));
  }
  await broker.studies.update("ffffffffffff", () => encode({ formatVersion: 2 }));
  const nats = ["--nats", server.current.url];
  const out = newFolder();
  const [status, newer] = await Promise.all([
    gnnaJson(["status", ...nats]),
    gnna(["fetch", "ffffffffffff", ...nats]),
    gnnaJson(["fetch", FINISHED, "--out", out, ...nats]),
  ]);

  expect(status.studies).toMatchObject([
    { id: FINISHED, title: "Finished", state: "done", cells: { done: 2, failed: 0, total: 2 } },
    { id: UNDER_WAY, title: "Under way", state: "running" },
  ]);
  expect(newer).toMatchObject({ status: 2, stderr: expect.stringContaining("written by a newer gnna") });
  expect(readRows(out, "results.csv")).toMatchObject(readRows(SAMPLE, "results.csv"));

  const registry = new StudyRegistry(broker);
  const study = await registry.loadStudy(await registry.read(UNDER_WAY));
  expect(study.experiments).toMatchObject([{ budgets: [5], methods: ["degree", "gnna"] }]);
  expect(await new KeyValueStore(broker, UNDER_WAY, 2).get(UNPROTECTED_KEY)).toBe(0.422482561319619);
});
