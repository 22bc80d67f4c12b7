// Gives each distinct id a number, straight from the file's bytes. An id that is a small whole number
// indexes an array. Any other goes through an open-addressing hash table, and becomes a string only once.
import { searchable, utf8 } from "#platform";
import { doubled } from "../growing.ts";
import { checkLimit } from "../limits.ts";

const ZERO = 48;
const SMALL_NUMBERS = 1 << 25;
const MOST_SMALL_DIGITS = 8;
// No file can be made to collide under a seed that it does not know. Node numbers do not depend on it.
const HASH_SEED = Math.floor(Math.random() * 2 ** 31);
const encoder = new TextEncoder();

export class IdTable {
  /** In order of first appearance. */
  readonly ids: string[] = [];

  /** Here and in `slots`, 0 is empty and anything else is a node plus one. */
  private byNumber: Int32Array = new Int32Array(1 << 10);
  /** Four entries a slot: the node, the id's hash, and where its bytes start and end in `store`. */
  private slots: Int32Array = new Int32Array(4 << 8);
  private hashed = 0;
  private store = new Uint8Array(1 << 10);
  private stored = 0;
  private scratch = searchable(new Uint8Array(1 << 10));

  nodeOf(id: string): number {
    if (3 * id.length > this.scratch.length) this.scratch = searchable(new Uint8Array(3 * id.length));
    return this.nodeAt(this.scratch, 0, encoder.encodeInto(id, this.scratch).written);
  }

  /** The node whose id is these UTF-8 bytes, added if it is new. */
  nodeAt(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    if (length === 0 || length > MOST_SMALL_DIGITS || (length > 1 && bytes[start] === ZERO)) {
      return this.hashedNode(bytes, start, end);
    }
    let value = 0;
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return this.hashedNode(bytes, start, end);
      value = 10 * value + digit;
    }
    if (value >= SMALL_NUMBERS) return this.hashedNode(bytes, start, end);
    while (value >= this.byNumber.length) this.byNumber = doubled(this.byNumber);
    this.byNumber[value] ||= this.add(String(value));
    return this.byNumber[value] - 1;
  }

  /** Whether every id is a plain whole number, which has only one spelling. */
  get allSmallNumbers(): boolean {
    return this.hashed === 0;
  }

  private add(id: string): number {
    checkLimit("nodes", this.ids.length + 1);
    return this.ids.push(id);
  }

  private hashedNode(bytes: Uint8Array, start: number, end: number): number {
    let hash = HASH_SEED;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { slots, store } = this;
    const mask = slots.length - 4;
    let slot = (hash << 2) & mask;
    for (; slots[slot] !== 0; slot = (slot + 4) & mask) {
      if (slots[slot + 1] !== hash || slots[slot + 3] - slots[slot + 2] !== end - start) continue;
      let at = start;
      for (let kept = slots[slot + 2]; at < end && store[kept] === bytes[at]; kept++) at++;
      if (at === end) return slots[slot] - 1;
    }
    slots[slot] = this.add(utf8(bytes, start, end));
    slots[slot + 1] = hash;
    slots[slot + 2] = this.stored;
    slots[slot + 3] = this.keep(bytes, start, end);
    if (++this.hashed * 6 > slots.length) this.rehash();
    return this.ids.length - 1;
  }

  private keep(bytes: Uint8Array, start: number, end: number): number {
    while (this.stored + end - start > this.store.length) this.store = doubled(this.store);
    for (let at = start; at < end; at++) this.store[this.stored++] = bytes[at];
    return this.stored;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 2) & mask;
      while (slots[slot] !== 0) slot = (slot + 4) & mask;
      for (let entry = 0; entry < 4; entry++) slots[slot + entry] = old[from + entry];
    }
    this.slots = slots;
  }
}
