import { Crew } from "@gnna/coordinator/crew.ts";
import { expect, test } from "vitest";

/** Threads 1 and 2 have each ended a task of problem "a" at time 0. */
function crewOfTwo() {
  const done = [];
  const crew = new Crew({
    hand: (task, thread) => done.push(`${task} to ${thread}`),
    queue: (task) => done.push(`${task} queued`),
    release: (thread) => done.push(`${thread} released`),
  });
  for (const number of [1, 2]) crew.expect(number, "a", 0);
  return { crew, done };
}

test("a task goes to the thread of its problem that was last free, and else to the queue", () => {
  const { crew, done } = crewOfTwo();
  for (const number of [1, 2]) crew.arrive(number, number, 0);
  expect(crew.offer("other", "b")).toBe(false);
  expect(["x", "y", "z"].map((task) => crew.offer(task, "a"))).toEqual([true, true, false]);
  expect(done).toEqual(["x to 2", "y to 1"]);
});

test("tasks wait in order for threads that are about to be free, but not for long", () => {
  const { crew, done } = crewOfTwo();
  expect(["stale", "x", "surplus"].map((task) => crew.offer(task, "a"))).toEqual([true, true, false]);
  crew.withdraw("stale", "a");
  crew.offer("y", "a");
  crew.arrive(2, 2, 100);
  crew.expire(1000);
  expect(done).toEqual(["x to 2"]);
  crew.expire(5000);
  crew.arrive(1, 1, 5000);
  expect(done).toEqual(["x to 2", "y queued", "1 released"]);
});

test("a task does not wait for a thread that has gone back to the queue", () => {
  const { crew, done } = crewOfTwo();
  crew.offer("x", "a");
  crew.stopExpecting(1);
  expect(done).toEqual([]);
  crew.stopExpecting(2);
  expect(done).toEqual(["x queued"]);
});

test("a free thread goes back to the queue when others need it, or after a moment", () => {
  const { crew, done } = crewOfTwo();
  for (const number of [1, 2]) crew.arrive(number, number, 0);
  crew.keepAtMost(1);
  crew.expire(100);
  expect(done).toEqual(["1 released"]);
  crew.expire(1000);
  expect(done).toEqual(["1 released", "2 released"]);
});
