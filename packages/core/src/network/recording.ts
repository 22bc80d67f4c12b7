// The days of a recording. Its clock may start anywhere, so a day ends when people meet least.
import type { Recording } from "./network.ts";

export const DAY_SECONDS = 86_400;

const SLOTS = 96;
const SLOT_SECONDS = DAY_SECONDS / SLOTS;
/** Quiet is judged over two hours on either side, so that a lunch break does not pass for a night. */
const REACH = 8;

interface RecordedDay {
  /** Counted from 0, with the days that have no contacts. */
  readonly day: number;
  /** The day's rows are from `from` up to, and without, `to`. */
  readonly from: number;
  readonly to: number;
  /** The second at which the day begins. */
  readonly start: number;
}

/** The days that have contacts, in order. */
export function daysOf({ times }: Pick<Recording, "times">): RecordedDay[] {
  const cut = quietestTime(times);
  const dayAt = (row: number): number => Math.floor((times[row] - cut) / DAY_SECONDS);
  const days: RecordedDay[] = [];
  for (let from = 0, to = 0; from < times.length; from = to) {
    const day = dayAt(from);
    while (to < times.length && dayAt(to) === day) to++;
    days.push({ day: day - dayAt(0), from, to, start: cut + day * DAY_SECONDS });
  }
  return days;
}

/** In seconds after 0:00: the middle of the longest stretch with the fewest contacts, or 0:00 if that is in it. */
function quietestTime(times: Float64Array): number {
  const wrap = (slot: number): number => ((slot % SLOTS) + SLOTS) % SLOTS;
  const contacts = new Float64Array(SLOTS);
  for (let row = 0; row < times.length; row++) contacts[wrap(Math.floor(times[row] / SLOT_SECONDS))]++;
  // Dates without a time of day.
  if (contacts[0] === times.length) return 0;

  const nearby = contacts.map((_, cut) => {
    let sum = 0;
    for (let slot = cut - REACH; slot < cut + REACH; slot++) sum += contacts[wrap(slot)];
    return sum;
  });
  const fewest = Math.min(...nearby);
  let [first, longest] = [0, 0];
  for (let slot = 0; slot < SLOTS; slot++) {
    let length = 0;
    while (length < SLOTS && nearby[wrap(slot + length)] === fewest) length++;
    if (length > longest) [first, longest] = [slot, length];
  }
  return wrap(-first) < longest ? 0 : wrap(first + (longest >> 1)) * SLOT_SECONDS;
}
