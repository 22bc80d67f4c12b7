// The harm of the same outbreaks under up to 32 plans, one in each bit (lane) of a mask.
import { intAt, setInt } from "../../../../wasm/kernels/lib/arrays";
import { nodeCount } from "./contacts";
import { drawn, drawnCount, endOfLinks, linksOf, startSample } from "./links";
import { laneHarms, masks, wholeHarms } from "./plans";
import { flags } from "./sample";

/** An i32 for each node, all 0 between calls: the lanes in which it is a case. */
export let marks: usize = 0;
/** A ring of nodes, whose length less 1 is `queueMask`. */
export let queue: usize = 0;
export let queueMask: i32 = 0;

/** For each byte of a mask and each value of that byte, the i64 harm of the cases that had it. */
const BY_BYTE = memory.data(8 * 4 * 256, 16);

/** Sums each lane's harm over the samples from `from` up to `to`. */
export function sumHarms(key: f64, from: i32, to: i32, lanes: i32): void {
  memory.fill(BY_BYTE, 0, 8 * 4 * 256);
  for (let sample = from; sample < to; sample++) {
    startSample(key, sample);
    flood(lanes);
    tallyCases();
  }
  for (let lane = 0; lane < 32; lane++) {
    let sum: i64 = 0;
    for (let byte = 0; byte < 256 && (lanes >>> lane) & 1; byte++) {
      sum += load<i64>(BY_BYTE + 8 * (256 * (lane >> 3) + byte)) * ((byte >> (lane & 7)) & 1);
    }
    store<f64>(laneHarms + 8 * lane, <f64>sum);
  }
}

/** A node that gains lanes is queued to pass them on, unless its flag says that it is waiting already. */
function flood(allLanes: i32): void {
  const planned = masks;
  const reached = marks;
  const waiting = flags;
  const ring = queue;
  const wrap = queueMask;
  let node = nodeCount;
  for (let lanes = allLanes, head = 0, tail = 0; ; lanes = intAt(reached, node)) {
    let link = inline.always(linksOf(node));
    for (const end = endOfLinks(node); link < end; link += 8) {
      const target = load<i32>(link);
      const before = intAt(reached, target);
      const gained = lanes & ~intAt(planned, load<i32>(link, 4)) & ~before;
      const wasWaiting = <i32>load<u8>(waiting + target);
      const waits = wasWaiting | <i32>(gained !== 0);
      setInt(reached, target, before | gained);
      store<u8>(waiting + target, waits);
      setInt(ring, tail, target);
      tail = (tail + waits - wasWaiting) & wrap;
    }
    if (head === tail) return;
    node = intAt(ring, head);
    head = (head + 1) & wrap;
    store<u8>(waiting + node, 0);
  }
}

/** The flood drew the links of every case, and of no other node. */
function tallyCases(): void {
  for (let at = 0; at < drawnCount; at++) {
    const node = intAt(drawn, at);
    const lanes = <u32>intAt(marks, node);
    const harm = <i64>intAt(wholeHarms, node);
    setInt(marks, node, 0);
    for (let byte: u32 = 0, rest = lanes; rest !== 0; byte++, rest >>= 8) {
      const entry = BY_BYTE + 8 * (256 * byte + (rest & 255));
      store<i64>(entry, load<i64>(entry) + harm);
    }
  }
}
