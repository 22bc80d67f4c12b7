// Linked into a kernel with bounds checks. For each line of 64 bytes, a shadow byte says how many of its first
// bytes belong to an array, as in AddressSanitizer. Arrays start on a line, and have gaps between them.

const PAGE: usize = 65_536;
/** The shadow follows the page of static data, and covers 256 MB. */
const SHADOW_PAGES = 64;
const END: usize = 64 * SHADOW_PAGES * 65_536;
/** Static data starts here, so that an array that is off, at address 0, has no bytes. */
const STATIC_START: usize = 1024;

memory.grow(SHADOW_PAGES);
admit(STATIC_START, PAGE - STATIC_START);

export function admit(address: usize, bytes: usize): void {
  if (address + bytes > END) unreachable();
  memory.fill(PAGE + (address >> 6), 64, bytes >> 6);
  store<u8>((address + bytes) >> 6, <u8>(bytes & 63), PAGE);
}

/** Closes the lines on both sides of a `memory.data`. */
export function fence(address: usize, bytes: usize): void {
  admit(address, bytes);
  store<u8>((address >> 6) - 1, 0, PAGE);
  store<u8>(((address + bytes) >> 6) + 1, 0, PAGE);
}

/**
 * For a load or store, which has at most 16 bytes. Returns the address. The first byte needs only an open line,
 * since a closed one follows each array.
 */
export function checkAccess(address: usize, offset: usize, bytes: usize): usize {
  // WebAssembly traps by itself where this sum would wrap around.
  const first = address + offset;
  const last = first + bytes - 1;
  if (last >= END || (last & 63) >= <usize>load<u8>(last >> 6, PAGE) || !load<u8>(first >> 6, PAGE))
    unreachable();
  return address;
}

function checkRange(address: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) checkAccess(address, at, min<usize>(16, bytes - at));
}

export function checkedFill(address: usize, value: u8, bytes: usize): void {
  checkRange(address, bytes);
  memory.fill(address, value, bytes);
}

export function checkedCopy(to: usize, from: usize, bytes: usize): void {
  checkRange(to, bytes);
  checkRange(from, bytes);
  memory.copy(to, from, bytes);
}
