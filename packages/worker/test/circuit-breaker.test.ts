import { CircuitBreaker } from "@gnna/worker/circuit-breaker.ts";
import { expect, onTestFinished, test, vi } from "vitest";

test("three blames in a row start a rest, and one more after it starts a longer one", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const breaker = new CircuitBreaker();
  const pauses = [];
  breaker.on("down", ({ seconds }) => pauses.push(seconds));
  const blame = (times) => {
    breaker.failed();
    for (let count = 0; count < times; count++) breaker.blame("reason");
  };
  blame(2);
  breaker.succeeded();
  blame(2);
  expect(breaker.failing).toBeUndefined();
  blame(5);
  expect([breaker.failing, pauses]).toEqual(["reason", [30]]);

  vi.advanceTimersByTime(30_000);
  await breaker.resumed;
  expect(breaker.failing).toBeUndefined();
  blame(1);
  expect(pauses).toEqual([30, 60]);
});
