import { ThreadAffinity } from "@gnna/coordinator/thread-affinity.ts";
import { expect, test } from "vitest";

/** Threads 1 and 2 have each ended a task of problem "a" at time 0. */
function twoExpected() {
  const done = [];
  const affinity = new ThreadAffinity({
    hand: (task, thread) => done.push(`${task} to ${thread}`),
    queue: (task) => done.push(`${task} queued`),
    release: (thread) => done.push(`${thread} released`),
  });
  for (const number of [1, 2]) affinity.expect(number, "a", 0);
  return { affinity, done };
}

test("a task goes to the thread of its problem that was last free, and else to the queue", () => {
  const { affinity, done } = twoExpected();
  for (const number of [1, 2]) affinity.arrive(number, number, 0);
  expect(affinity.offer("other", "b")).toBe(false);
  expect(["x", "y", "z"].map((task) => affinity.offer(task, "a"))).toEqual([true, true, false]);
  expect(done).toEqual(["x to 2", "y to 1"]);
});

test("tasks wait in order for threads that are about to be free, but not for long", () => {
  const { affinity, done } = twoExpected();
  expect(["stale", "x", "surplus"].map((task) => affinity.offer(task, "a"))).toEqual([true, true, false]);
  affinity.withdraw("stale", "a");
  affinity.offer("y", "a");
  affinity.arrive(2, 2, 100);
  affinity.expire(1000);
  expect(done).toEqual(["x to 2"]);
  affinity.expire(5000);
  affinity.arrive(1, 1, 5000);
  expect(done).toEqual(["x to 2", "y queued", "1 released"]);
});

test("a task does not wait for a thread that has gone back to the queue", () => {
  const { affinity, done } = twoExpected();
  affinity.offer("x", "a");
  affinity.stopExpecting(1);
  expect(done).toEqual([]);
  affinity.stopExpecting(2);
  expect(done).toEqual(["x queued"]);
});

test("a free thread goes back to the queue when others need it, or after a moment", () => {
  const { affinity, done } = twoExpected();
  for (const number of [1, 2]) affinity.arrive(number, number, 0);
  affinity.keepAtMost(1);
  affinity.expire(100);
  expect(done).toEqual(["1 released"]);
  affinity.expire(1000);
  expect(done).toEqual(["1 released", "2 released"]);
});
