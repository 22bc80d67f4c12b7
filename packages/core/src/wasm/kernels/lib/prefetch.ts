// WebAssembly has no instruction to prefetch. But a loop that does nothing except read keeps many more reads from
// memory under way than one that computes between them.

/** A table of more bytes than this is mostly out of the cache. Empirical; it affects speed alone. */
export const CACHED_BYTES: u32 = 2 << 20;

const SINK = memory.data(4, 4);

/** Brings entries of a table into the cache: those whose i32 numbers lie from `at` up to `end`. An entry has 2^shift bytes. */
export function prefetch(table: usize, shift: u32, at: usize, end: usize): void {
  let seen = 0;
  for (; at + 16 <= end; at += 16) {
    seen |= load<i32>(table + (load<u32>(at) << shift)) | load<i32>(table + (load<u32>(at, 4) << shift));
    seen |= load<i32>(table + (load<u32>(at, 8) << shift)) | load<i32>(table + (load<u32>(at, 12) << shift));
  }
  store<i32>(SINK, seen);
}
