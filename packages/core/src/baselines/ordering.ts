// Turns scores into an order of items: the highest first, and the lower item number among equals.

/** Drops the last digits, so that rounding errors do not decide between items that are alike. */
export function withoutNoise(score: number): number {
  // Veltkamp's split keeps the leading 33 bits, about ten digits.
  const spread = score * (0x10_0000 + 1);
  return spread - (spread - score);
}

export function orderByScore(allowed: Uint8Array, scores: Float64Array): Int32Array {
  const items: number[] = [];
  for (let item = 0; item < allowed.length; item++) if (allowed[item]) items.push(item);
  return Int32Array.from(items.sort((a, b) => scores[b] - scores[a] || a - b));
}

/** A binary heap of items, the highest score first. */
export class ItemQueue {
  private readonly items: number[] = [];
  private readonly scores: Float64Array;

  constructor(itemCount: number) {
    this.scores = new Float64Array(itemCount);
  }

  /** The score that the item was last queued with. */
  scoreOf(item: number): number {
    return this.scores[item];
  }

  /** The item must not be in the queue. */
  push(item: number, score: number): void {
    const { items } = this;
    this.scores[item] = score;
    let at = items.length;
    for (; at > 0 && this.precedes(item, items[(at - 1) >> 1]); at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
    }
    items[at] = item;
  }

  pop(): number | undefined {
    const { items } = this;
    const first = items[0];
    const last = items.pop();
    if (last === undefined || items.length === 0) return last;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (this.precedes(last, items[child])) break;
      items[at] = items[child];
    }
    items[at] = last;
    return first;
  }

  private precedes(a: number, b: number): boolean {
    return this.scores[a] > this.scores[b] || (this.scores[a] === this.scores[b] && a < b);
  }
}

/** Yields the allowed item that scores highest at each moment. Between yields, scores may only fall. */
export function* bestFirst(allowed: Uint8Array, scoreOf: (item: number) => number): Generator<number> {
  const queue = new ItemQueue(allowed.length);
  for (let item = 0; item < allowed.length; item++) if (allowed[item]) queue.push(item, scoreOf(item));
  for (let item = queue.pop(); item !== undefined; item = queue.pop()) {
    const score = scoreOf(item);
    if (score < queue.scoreOf(item)) queue.push(item, score);
    else yield item;
  }
}
