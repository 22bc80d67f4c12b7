// The events to come, as a binary heap. An entry has an f64 time and the i32 number of its stream of exposures.

/** Room for an entry of 16 bytes for each stream, and two more. The first is not used, so entry i has the children 2i and 2i + 1. */
export let events: usize = 0;
let size: usize = 0;

function entryAt(place: usize): usize {
  return events + (place << 4);
}

export function clearEvents(): void {
  size = 0;
  store<f64>(entryAt(1), Infinity);
}

/** Infinity if there is none. */
export function earliestTime(): f64 {
  return load<f64>(entryAt(1));
}

export function earliestStream(): i32 {
  return load<i32>(entryAt(1), 8);
}

export function addEvent(time: f64, stream: i32): void {
  if (time === Infinity) return;
  let place = ++size;
  // An endless time after the last entry spares the search for the earlier child a test.
  store<f64>(entryAt(place + 1), Infinity);
  for (; place > 1 && load<f64>(entryAt(place >> 1)) > time; place >>= 1) {
    v128.store(entryAt(place), v128.load(entryAt(place >> 1)));
  }
  store<f64>(entryAt(place), time);
  store<i32>(entryAt(place), stream, 8);
}

/** Gives the earliest event a later time. Infinity removes it. */
export function postponeEarliest(time: f64): void {
  let stream = earliestStream();
  if (time === Infinity) {
    const last = entryAt(size--);
    time = load<f64>(last);
    stream = load<i32>(last, 8);
    store<f64>(last, Infinity);
    if (size === 0) return;
  }
  let place: usize = 1;
  for (let child: usize = 2; child <= size; child = place << 1) {
    child += <usize>(load<f64>(entryAt(child), 16) < load<f64>(entryAt(child)));
    if (load<f64>(entryAt(child)) >= time) break;
    v128.store(entryAt(place), v128.load(entryAt(child)));
    place = child;
  }
  store<f64>(entryAt(place), time);
  store<i32>(entryAt(place), stream, 8);
}
