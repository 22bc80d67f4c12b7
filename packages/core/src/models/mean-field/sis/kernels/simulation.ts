// One step of the SIS process in sixteen lanes: a node's state is sixteen bytes, 0xff where it is infected.
//
// A lane is infected next when its random byte is below the leading byte of its chance. Once in 256 times the
// two are equal, and further random bits settle it against the chance in full precision. The draws depend
// only on the key, the step, the node and the lane: never on the state or the plan.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { fillBytes, randomAt, seedBytes } from "../../../../wasm/kernels/lib/random-bytes";
import { beta, contacts, mu, nodeCount, offsets, susceptibility } from "../../kernels/lib/contacts";

/** How a node's chance of infection is found: it has none, by counting neighbours, or by weighing each. */
const OUT = 0;
const COUNTED = 1;
const WEIGHED = 2;
/** A block's infected nodes must fit in a byte, and its draws be a multiple of 32 bytes. */
const BLOCK = 254;
const DRAWS = memory.data(16 * BLOCK, 64);
const TIES = memory.data(4 * (BLOCK + 1), 64);
const TALLY = memory.data(16, 16);
/** The leading byte of the chance of infection, by the number of infected neighbours. */
const BY_COUNT = memory.data(256, 64);

export let outsideRate: f64 = 0;
/** Two bytes a node: its kind, and the leading byte of its chance of staying infected. */
export let traits: usize = 0;

export function prepare(): void {
  let alike = true;
  for (let node = 1; node < nodeCount; node++) {
    if (doubleAt(beta, node) !== doubleAt(beta, 0) || doubleAt(mu, node) !== doubleAt(mu, 0)) alike = false;
  }
  let chance = outsideRate * doubleAt(mu, 0);
  for (let count = 0; count < 256; count++) {
    store<u8>(BY_COUNT + count, leadingByte(chance));
    chance += (1 - chance) * doubleAt(beta, 0);
  }
  for (let node = 0; node < nodeCount; node++) {
    const factor = doubleAt(susceptibility, node);
    const countable = alike && factor === 1 && intAt(offsets, node + 1) - intAt(offsets, node) < 256;
    store<u8>(traits + 2 * node, factor === 0 ? OUT : countable ? COUNTED : WEIGHED);
    store<u8>(traits + 2 * node, leadingByte(1 - doubleAt(mu, node)), 1);
  }
}

function leadingByte(chance: f64): i32 {
  return min(255, <i32>(chance * 256));
}

/** Starts lane 0 fully infected, and every other lane from the lane before it in a snapshot. */
export function continueFrom(snapshot: usize, state: usize): void {
  const laneBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  const byteOfLane = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  for (let node = 0; node < nodeCount; node++) {
    const lanes = load<u8>(traits + 2 * node) === OUT ? 0 : ((<i32>load<u16>(snapshot + 2 * node)) << 1) | 1;
    const spread = i8x16.swizzle(i32x4.splat(lanes), byteOfLane);
    v128.store(state + 16 * node, i8x16.eq(v128.and(spread, laneBits), laneBits));
  }
}

/** Saves the state, at 16 bits a node, and tells whether the snapshot held anything else. */
export function updateSnapshot(snapshot: usize, state: usize): bool {
  let changes = 0;
  for (let node = 0; node < nodeCount; node++) {
    const lanes = i8x16.bitmask(v128.load(state + 16 * node));
    changes |= lanes ^ load<u16>(snapshot + 2 * node);
    store<u16>(snapshot + 2 * node, lanes);
  }
  return changes !== 0;
}

/** Writes the next state, and the number infected in each lane as sixteen integers. */
export function advance(key: f64, step: i32, state: usize, next: usize, counts: usize): void {
  const tieKey = seedBytes(key, step);
  memory.fill(counts, 0, 64);
  for (let first = 0; first < nodeCount; first += BLOCK) {
    const size = min(BLOCK, nodeCount - first);
    fillBytes(DRAWS, 16 * size);
    const tieCount = advanceBlock(first, size, state, next);
    for (let tie = 0; tie < tieCount; tie++) settleTies(tieKey, first, intAt(TIES, tie), state, next);
    for (let lane = 0; lane < 16; lane++) {
      store<i32>(counts + 4 * lane, intAt(counts, lane) + load<u8>(TALLY + lane));
    }
  }
}

/** Leaves tied lanes susceptible, lists them in TIES, and returns the length of that list. */
function advanceBlock(first: i32, size: i32, state: usize, next: usize): i32 {
  let tally = i8x16.splat(0);
  let tieCount = 0;
  for (let at = 0; at < size; at++) {
    const node = first + at;
    const kind = load<u8>(traits + 2 * node);
    if (kind === OUT) continue;
    const infection = kind === COUNTED ? inline.always(counted(node, state)) : weighed(node, state);
    const staying = v128.load8_splat(traits + 2 * node, 1);
    const bar = v128.bitselect(staying, infection, v128.load(state + 16 * node));
    const draw = v128.load(DRAWS + 16 * at);
    const tied = i8x16.eq(draw, bar);
    const infected = v128.xor(i8x16.le_u(draw, bar), tied);
    v128.store(next + 16 * node, infected);
    tally = i8x16.sub(tally, infected);
    const tiedLanes = i8x16.bitmask(tied);
    store<i32>(TIES + 4 * tieCount, (at << 16) | tiedLanes);
    tieCount += i32(tiedLanes !== 0);
  }
  v128.store(TALLY, tally);
  return tieCount;
}

/** The leading byte of each lane's chance of infection, looked up by its number of infected neighbours. */
function counted(node: i32, state: usize): v128 {
  const start = intAt(offsets, node);
  const degree = intAt(offsets, node + 1) - start;
  let count = i8x16.splat(0);
  for (let slot = contacts + 4 * start, end = slot + 4 * degree; slot < end; slot += 4) {
    count = i8x16.sub(count, v128.load(state + load<u32>(slot)));
  }
  let bar = i8x16.swizzle(v128.load(BY_COUNT), count);
  for (let base = 16; base <= degree; base += 16) {
    bar = v128.or(bar, i8x16.swizzle(v128.load(BY_COUNT + base), i8x16.sub(count, i8x16.splat(<i8>base))));
  }
  return bar;
}

/** The same for any rates. Works on four vectors of f32: one for each byte of the state's 32-bit words. */
function weighed(node: i32, state: usize): v128 {
  let a = f32x4.splat(<f32>(outsideRate * doubleAt(mu, node)));
  let b = a;
  let c = a;
  let d = a;
  for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
    const place = intAt(contacts, slot);
    const infected = v128.load(state + place);
    const rate = f32x4.splat(<f32>load<f64>(beta + (place >> 1)));
    a = inline.always(expose(a, rate, i32x4.shl(infected, 24)));
    b = inline.always(expose(b, rate, i32x4.shl(infected, 16)));
    c = inline.always(expose(c, rate, i32x4.shl(infected, 8)));
    d = inline.always(expose(d, rate, infected));
  }
  const scale = f32x4.splat(<f32>(256 * doubleAt(susceptibility, node)));
  const low = v128.or(leadingBytes(a, scale), i32x4.shl(leadingBytes(b, scale), 8));
  const high = v128.or(leadingBytes(c, scale), i32x4.shl(leadingBytes(d, scale), 8));
  return v128.or(low, i32x4.shl(high, 16));
}

/** Adds a contact in the lanes whose sign bit is set. */
function expose(chance: v128, rate: v128, signs: v128): v128 {
  const added = v128.and(rate, i32x4.shr_s(signs, 31));
  return f32x4.add(f32x4.mul(chance, f32x4.sub(f32x4.splat(1), added)), added);
}

function leadingBytes(chance: v128, scale: v128): v128 {
  return i32x4.min_s(i32x4.trunc_sat_f32x4_s(f32x4.mul(chance, scale)), i32x4.splat(255));
}

/** Decides one node's tied lanes, with 44 more random bits each. */
function settleTies(key: u64, first: i32, entry: i32, state: usize, next: usize): void {
  const at = entry >> 16;
  const node = first + at;
  for (let lanes = entry & 0xffff; lanes; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const rest = <f64>(<i64>(randomAt(key, 16 * node + lane) >> 20)) / <f64>((<i64>1) << 44);
    const draw = <f64>load<u8>(DRAWS + 16 * at + lane) + rest;
    const infected = i32(draw < 256 * exactChance(node, state + lane));
    store<u8>(next + 16 * node + lane, -infected);
    store<u8>(TALLY + lane, <i32>load<u8>(TALLY + lane) + infected);
  }
}

function exactChance(node: i32, lane: usize): f64 {
  if (load<u8>(lane + 16 * node)) return 1 - doubleAt(mu, node);
  let chance = outsideRate * doubleAt(mu, node);
  for (let slot = intAt(offsets, node), end = intAt(offsets, node + 1); slot < end; slot++) {
    const place = intAt(contacts, slot);
    const added = reinterpret<f64>(load<i64>(beta + (place >> 1)) & <i64>load<i8>(lane + place));
    chance = chance * (1 - added) + added;
  }
  return chance * doubleAt(susceptibility, node);
}
