// The threads that have a problem loaded, and get its next tasks straight from the session.
//
// The queue deals tasks to all idle threads in turn. With many more threads than tasks, nearly every task
// would meet one that must first load the network, which takes longer than a scan. So while the cluster has
// threads to spare, one that ends a task waits a moment for the next. And a task waits a moment for a thread
// that is about to be free, rather than go to a new one.

/** How long a free thread waits for a task. */
const PARK_MS = 500;
/** How long tasks wait for a thread whose own task is no longer wanted. It may still be loading. */
const EXPECT_MS = 2000;

interface Actions<Task, Thread> {
  hand(task: Task, thread: Thread): void;
  /** The task must go to the queue after all. */
  queue(task: Task): void;
  /** The thread goes back to the queue. */
  release(thread: Thread): void;
}

/** Those of one problem. It never has both parked threads and waiting tasks. */
interface Group<Task, Thread> {
  /** The latest last. */
  readonly parked: { thread: Thread; since: number }[];
  readonly waiting: Set<Task>;
  expected: number;
}

export class ThreadAffinity<Task, Thread> {
  private parkedCount = 0;
  private readonly groups = new Map<string, Group<Task, Thread>>();
  /** By the number of the task that the thread has, the earliest first. */
  private readonly expected = new Map<number, { group: Group<Task, Thread>; since: number }>();

  constructor(private readonly actions: Actions<Task, Thread>) {}

  /** False if there is no thread for the task, now or soon. */
  offer(task: Task, problem: string): boolean {
    const group = this.groups.get(problem);
    if (group === undefined) return false;
    const free = group.parked.pop();
    if (free) {
      this.parkedCount--;
      this.actions.hand(task, free.thread);
      return true;
    }
    if (group.waiting.size >= group.expected) return false;
    group.waiting.add(task);
    return true;
  }

  withdraw(task: Task, problem: string): void {
    this.groups.get(problem)?.waiting.delete(task);
  }

  /** The task with this number has ended for the session, and its thread will ask for another. */
  expect(number: number, problem: string, now: number): void {
    const group = this.groups.get(problem) ?? { parked: [], waiting: new Set<Task>(), expected: 0 };
    this.groups.set(problem, group);
    group.expected++;
    this.expected.set(number, { group, since: now });
  }

  /** The thread that had the task with this number is free. */
  arrive(number: number, thread: Thread, now: number): void {
    const group = this.expected.get(number)?.group;
    if (group === undefined) {
      this.actions.release(thread);
      return;
    }
    this.expected.delete(number);
    group.expected--;
    const [task] = group.waiting;
    if (group.waiting.delete(task)) {
      this.actions.hand(task, thread);
      return;
    }
    group.parked.push({ thread, since: now });
    this.parkedCount++;
  }

  /** The thread that had the task with this number will not come. */
  stopExpecting(number: number): void {
    const group = this.expected.get(number)?.group;
    if (group === undefined) return;
    this.expected.delete(number);
    group.expected--;
    const [task] = group.waiting;
    if (group.waiting.size > group.expected && group.waiting.delete(task)) this.actions.queue(task);
  }

  /** Releases the parked threads beyond this number, since other tasks need them. */
  keepAtMost(threads: number): void {
    if (this.parkedCount <= Math.max(0, threads)) return;
    for (const group of this.groups.values()) {
      while (this.parkedCount > threads && group.parked.length > 0) this.releaseOldest(group);
    }
  }

  /** Ends the waits that have lasted too long. */
  expire(now: number): void {
    for (const [number, { since }] of this.expected) {
      if (now - since < EXPECT_MS) break;
      this.stopExpecting(number);
    }
    for (const [problem, group] of this.groups) {
      while (now - group.parked[0]?.since >= PARK_MS) this.releaseOldest(group);
      if (group.parked.length + group.expected === 0) this.groups.delete(problem);
    }
  }

  private releaseOldest({ parked }: Group<Task, Thread>): void {
    const [{ thread }] = parked.splice(0, 1);
    this.parkedCount--;
    this.actions.release(thread);
  }
}
