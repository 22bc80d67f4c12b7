// The harm of 128 outbreaks under one plan, with a sample in each bit of a vector. Their links are kept for the next plan.
import { intAt, setInt } from "../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";
import { contacts, nodeCount, noItem, offsets, plansHoldNodes } from "./contacts";
import { endOfLinks, linksOf, startSample } from "./links";
import { drawPackedLinks, packedLinks } from "./packed-links";
import { laneHarms, masks, wholeHarms } from "./plans";

/** A vector for each node: the samples in which it is a first case, is newly exposed, and is a case. */
export let firstCaseIn: usize = 0;
export let exposedIn: usize = 0;
export let caseIn: usize = 0;
/** Two i32 for each node that is a first case in some sample: the node, and the item that blocks that. */
export let firstLinks: usize = 0;
/** The nodes whose links are drawn, and a byte for each node that says so. */
export let drawnNodes: usize = 0;
export let isDrawn: usize = 0;
/** A byte for each node, padded to whole vectors: all ones if it may be newly exposed. */
export let pending: usize = 0;

const SAMPLES = 128;

let endOfFirstLinks: usize = 0;
let drawnNodeCount: i32 = 0;
let groupKey: u64 = 0;

/** As `sumHarms` in flood.ts, on other outbreaks. */
export function sumHarms(key: f64, from: i32, to: i32, lanes: i32): void {
  memory.fill(laneHarms, 0, 8 * 32);
  for (let first = from - (from % SAMPLES); first < to && from < to; first += SAMPLES) {
    startGroup(key, first);
    const samples = v128.andnot(samplesBelow(to - first), samplesBelow(from - first));
    for (let rest = lanes; rest; rest &= rest - 1) {
      flood(samples, rest & -rest);
      const harm = laneHarms + 8 * ctz(rest);
      store<f64>(harm, load<f64>(harm) + <f64>takeHarm());
    }
  }
}

function samplesBelow(count: i32): v128 {
  return i64x2(bitsBelow(count), bitsBelow(count - 64));
}

function bitsBelow(count: i32): i64 {
  return count >= 64 ? -1 : ((<i64>1) << max(0, count)) - 1;
}

/** Draws the first cases of the samples from this one on, unless these are the samples that are loaded. */
function startGroup(key: f64, firstSample: i32): void {
  // Samples have the positions from 0 up.
  const wanted = randomAt(reinterpret<u64>(key), <u64>(-2 - <i64>firstSample));
  if (wanted === groupKey) return;
  groupKey = wanted;
  for (let at = 0; at < drawnNodeCount; at++) store<u8>(isDrawn + intAt(drawnNodes, at), 0);
  drawnNodeCount = 0;
  for (let link = firstLinks; link < endOfFirstLinks; link += 8) {
    v128.store(firstCaseIn + 16 * load<u32>(link), i64x2.splat(0));
  }

  endOfFirstLinks = firstLinks;
  for (let sample = 0; sample < SAMPLES; sample++) {
    startSample(key, firstSample + sample);
    for (let link = linksOf(nodeCount); link < endOfLinks(nodeCount); link += 8) {
      const samples = firstCaseIn + 16 * load<u32>(link);
      store<u64>(endOfFirstLinks, load<u64>(link));
      if (!v128.any_true(v128.load(samples))) endOfFirstLinks += 8;
      store<u8>(samples + (sample >> 3), <i32>load<u8>(samples + (sample >> 3)) | (1 << (sample & 7)));
    }
  }
}

/** `lane` has the plan's bit. Sweeps go hubs first, so that most samples reach a node before its turn. */
function flood(samples: v128, lane: i32): void {
  for (let link = firstLinks; link < endOfFirstLinks; link += 8) {
    const node = load<u32>(link);
    const started = v128.and(samples, v128.load(firstCaseIn + 16 * node));
    // No dose stops a listed first case.
    if (plansHoldNodes && load<i32>(link, 4) === noItem) infect(node, started, lane);
    else expose(exposedIn, pending, node, started);
  }

  const exposed = exposedIn;
  const waiting = pending;
  const dosedLane = plansHoldNodes ? lane : 0;
  for (let found = true; found; ) {
    found = false;
    for (let first = 0; first < nodeCount; first += 16) {
      for (let nodes = i8x16.bitmask(v128.load(waiting + first)); nodes; nodes &= nodes - 1) {
        const node = first + ctz(nodes);
        const arriving = v128.load(exposed + 16 * node);
        v128.store(exposed + 16 * node, i64x2.splat(0));
        store<u8>(waiting + node, 0);
        if (dosedLane === 0 || !(intAt(masks, node) & dosedLane)) inline.always(infect(node, arriving, lane));
        found = true;
      }
    }
  }
}

function expose(exposed: usize, waiting: usize, node: usize, samples: v128): void {
  v128.store(exposed + 16 * node, v128.or(samples, v128.load(exposed + 16 * node)));
  store<u8>(waiting + node, 0xff);
}

/** Makes the node a case in those of the samples in which it is none yet, and passes them on. */
function infect(node: i32, samples: v128, lane: i32): void {
  const fresh = v128.andnot(samples, v128.load(caseIn + 16 * node));
  if (!v128.any_true(fresh)) return;
  v128.store(caseIn + 16 * node, v128.or(fresh, v128.load(caseIn + 16 * node)));
  if (!load<u8>(isDrawn + node)) {
    store<u8>(isDrawn + node, 1);
    setInt(drawnNodes, drawnNodeCount++, node);
    drawPackedLinks(groupKey, node);
  }

  const exposed = exposedIn;
  const waiting = pending;
  const end = contacts + 8 * <usize>intAt(offsets, node + 1);
  let contact = contacts + 8 * <usize>intAt(offsets, node);
  let link = packedLinks + 16 * <usize>intAt(offsets, node);
  if (plansHoldNodes) {
    for (; contact < end; contact += 8, link += 16) {
      inline.always(expose(exposed, waiting, load<u32>(contact), v128.and(fresh, v128.load(link))));
    }
  }
  for (; contact < end; contact += 8, link += 16) {
    if (intAt(masks, load<i32>(contact, 4)) & lane) continue;
    inline.always(expose(exposed, waiting, load<u32>(contact), v128.and(fresh, v128.load(link))));
  }
}

/** Adds up the harm of the cases, and forgets them. The flood drew the links of every one. */
function takeHarm(): i64 {
  let harm: i64 = 0;
  for (let at = 0; at < drawnNodeCount; at++) {
    const node = intAt(drawnNodes, at);
    const samples = caseIn + 16 * node;
    harm += (popcnt(load<i64>(samples)) + popcnt(load<i64>(samples, 8))) * <i64>intAt(wholeHarms, node);
    v128.store(samples, i64x2.splat(0));
  }
  return harm;
}
