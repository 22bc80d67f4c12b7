// How one run shares the workers with the others. All runs use one first-in, first-out queue, so each
// must hold itself back: it learns what the others want from their announcements.

export interface Allowance {
  /** The threads that are this run's to fill. */
  readonly slots: number;
  /** The most tasks that it may have queued or running. */
  readonly sent: number;
  /** The most tasks that it may have running. */
  readonly running: number;
}

/** A run that delays nobody queues all that it has, up to this, which shows an autoscaler the whole demand. */
const DEEP_QUEUE = 4096;
/** With no slack, runs that are all at their share would keep turning down each other's next task. */
const SLACK = 1.25;

/** Max-min fairness: runs that want less than an equal share get it, and the rest split what is left. */
export function allowanceOf(threads: number, othersWant: readonly number[]): Allowance {
  const wants = othersWant.filter((tasks) => tasks > 0).sort((a, b) => a - b);
  if (threads === 0 || wants.length === 0) {
    return { slots: threads, sent: Math.max(DEEP_QUEUE, 2 * threads), running: Number.POSITIVE_INFINITY };
  }
  let [left, runs] = [threads, wants.length + 1];
  for (const tasks of wants) {
    if (tasks >= left / runs) break;
    left -= tasks;
    runs--;
  }
  const slots = Math.ceil(left / runs);
  // Twice the share keeps the queue from running dry, and lets an autoscaler double the workers.
  return { slots, sent: 2 * slots, running: Math.floor(SLACK * slots) };
}

/** What a session knows of another. */
interface Demand {
  readonly run: string;
  readonly tasks: number;
}

/** A study has a session on each of its coordinators. They split one run's share, in the same way. */
export function allowanceOfSession(threads: number, run: string, others: readonly Demand[]): Allowance {
  const byRun = new Map<string, number>();
  for (const other of others) byRun.set(other.run, (byRun.get(other.run) ?? 0) + other.tasks);
  byRun.delete(run);
  const whole = allowanceOf(threads, [...byRun.values()]);
  const siblings = others.filter((other) => other.run === run).map(({ tasks }) => tasks);
  const part = allowanceOf(whole.slots, siblings);
  const isAlone = whole.running === Number.POSITIVE_INFINITY;
  return isAlone || part.slots === whole.slots ? { ...whole, slots: part.slots } : part;
}
