// Random bytes in bulk: four streams of Doty-Humphrey's SFC64 in two vectors, seeded by SplitMix64.

// SplitMix64's own constants. Those of SFC64 are the shifts in `fillBytes`.
const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const MIX_FIRST: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
const MIX_SECOND: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;
/** Three words for each of two vectors, the counter, and its increment. */
const STATE = memory.data(128, 16);

/** The number at one position of the SplitMix64 sequence that starts from `key`. */
export function randomAt(key: u64, position: u64): u64 {
  let bits = key + (position + 1) * GOLDEN;
  bits = (bits ^ (bits >> 30)) * MIX_FIRST;
  bits = (bits ^ (bits >> 27)) * MIX_SECOND;
  return bits ^ (bits >> 31);
}

/** Starts one numbered stream of a key from [0, 1), and returns a further key that belongs to it. */
export function seedBytes(key: f64, stream: i32): u64 {
  const start = randomAt(reinterpret<u64>(key), stream);
  startBytes(start);
  return randomAt(start, 14);
}

/** As seedBytes, from a key whose bits are random already. */
export function startBytes(key: u64): void {
  for (let word = 0; word < 14; word++) store<u64>(STATE + 8 * word, inline.always(randomAt(key, word)));
  v128.store(STATE, i64x2.splat(1), 112);
}

/** Writes whole blocks of 32 bytes. */
export function fillBytes(address: usize, length: usize): void {
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let x = v128.load(STATE, 48);
  let y = v128.load(STATE, 64);
  let z = v128.load(STATE, 80);
  let counter = v128.load(STATE, 96);
  const one = v128.load(STATE, 112);
  for (const end = address + length; address < end; address += 32) {
    const first = i64x2.add(i64x2.add(a, counter), b);
    a = v128.xor(b, i64x2.shr_u(b, 11));
    b = i64x2.add(c, i64x2.shl(c, 3));
    c = i64x2.add(v128.or(i64x2.shl(c, 24), i64x2.shr_u(c, 40)), first);
    const second = i64x2.add(i64x2.add(x, counter), y);
    x = v128.xor(y, i64x2.shr_u(y, 11));
    y = i64x2.add(z, i64x2.shl(z, 3));
    z = i64x2.add(v128.or(i64x2.shl(z, 24), i64x2.shr_u(z, 40)), second);
    counter = i64x2.add(counter, one);
    v128.store(address, first);
    v128.store(address, second, 16);
  }
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, x, 48);
  v128.store(STATE, y, 64);
  v128.store(STATE, z, 80);
  v128.store(STATE, counter, 96);
}
