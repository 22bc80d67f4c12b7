// Every item's exact effect on one outbreak: the harm without the item in the plan, less the harm with it.
//
// The plan is drawn anew for each outbreak, from a chance for each item. An item outside the plan would prevent
// a case if it blocked every link by which that case can first be infected, and with it the case's subtree of the
// dominator tree (Xie et al. 2023). An item in the plan that blocked a link prevented all that the link reaches.
import { floatAt, intAt, setInt } from "../../../../wasm/kernels/lib/arrays";
import { randomAt } from "../../../../wasm/kernels/lib/random-bytes";
import { nodeCount, noItem } from "./contacts";
import { arcs, dominates, findDominators, parents, ROOT } from "./dominators";
import { endOfLinks, linksOf, startSample } from "./links";
import { flags, sampleKey } from "./sample";

/** An i32 for each item: its chance of being in the plan, times 2³⁰. */
export let chances: usize = 0;
/**
 * An f32 for each item: the share of the outbreaks in which the links that it blocks are followed, which is
 * costly. Its other effects are scaled to match.
 */
export let samplingRates: usize = 0;
/** An f64 for each node. */
export let harms: usize = 0;
/** An f64 for each item: its effects are added to it. */
export let effects: usize = 0;
/** The harm of all the outbreaks of the last call. */
export let totalHarm: State<f64> = 0;

/** For each place: its node, the one item that blocks all ways in or else `noItem`, and its subtree's f64 harm. */
export let cases: usize = 0;
export let soleItems: usize = 0;
export let subtreeHarms: usize = 0;
/** The addresses of the links that the plan blocked, and a byte for each item that is all 0 between calls. */
export let blocked: usize = 0;
export let followed: usize = 0;
/** An i32 for each node, all 0 between calls: its place, if it is a case. */
export let marks: usize = 0;
export let queue: usize = 0;

const CERTAIN = 1 << 30;
/** Work is counted in links. A visit to a node takes about as long as this many, and a new outbreak as that. */
const NODE_WORK = 4;
const SAMPLE_WORK = 16;

let work: i64 = 0;
let endOfPlaces: i32 = 0;
let endOfArcs: usize = 0;
let blockedCount: i32 = 0;
let planKey: u64 = 0;

/** Adds up outbreaks, from sample `from` on, until that much work is done. Returns their number. */
export function addEffects(key: f64, from: i32, mostWork: f64): i32 {
  let sample = from;
  totalHarm = 0;
  for (work = 0; <f64>work < mostWork; work += SAMPLE_WORK) {
    startSample(key, sample++);
    planKey = randomAt(sampleKey, nodeCount + 1);
    searchCases();
    work += (findDominators(endOfArcs) * <i64>(endOfArcs - arcs)) / 24;
    creditSubtrees();
    creditBlockers();
    for (let place = ROOT; place < endOfPlaces; place++) setInt(marks, intAt(cases, place), 0);
  }
  return sample - from;
}

function isInPlan(item: i32): bool {
  return <i32>(inline.always(randomAt(planKey, item)) >> 34) < intAt(chances, item);
}

function addTo(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, load<f64>(array + 8 * index) + value);
}

/** A breadth-first search from the root. It marks each case with its place. */
function searchCases(): void {
  let end = ROOT + 1;
  let arc = arcs;
  blockedCount = 0;
  setInt(cases, ROOT, nodeCount);
  for (let place = ROOT; place < end; place++) {
    const node = intAt(cases, place);
    let link = inline.always(linksOf(node));
    work += NODE_WORK + <i32>((endOfLinks(node) - link) >> 3);
    for (const last = endOfLinks(node); link < last; link += 8) {
      const target = load<i32>(link);
      const item = load<i32>(link, 4);
      if (inline.always(isInPlan(item))) {
        setInt(blocked, blockedCount++, <i32>link);
        continue;
      }
      if (!intAt(marks, target)) {
        setInt(cases, end, target);
        setInt(parents, end, place);
        setInt(soleItems, end, item);
        setInt(marks, target, end++);
      }
      store<i32>(arc, place);
      store<i32>(arc, intAt(marks, target), 4);
      store<i32>(arc, item, 8);
      arc += 12;
    }
  }
  endOfPlaces = end;
  endOfArcs = arc;
}

function creditSubtrees(): void {
  // A link from a case's own subtree is no way in.
  for (let arc = arcs; arc < endOfArcs; arc += 12) {
    const to = load<i32>(arc, 4);
    const differs = load<i32>(arc, 8) !== intAt(soleItems, to);
    if (differs && !dominates(to, load<i32>(arc))) setInt(soleItems, to, noItem);
  }
  memory.fill(subtreeHarms, 0, 8 * endOfPlaces);
  for (let place = endOfPlaces - 1; place > ROOT; place--) {
    const harm = load<f64>(subtreeHarms + 8 * place) + load<f64>(harms + 8 * intAt(cases, place));
    const item = intAt(soleItems, place);
    addTo(subtreeHarms, intAt(parents, place), harm);
    addTo(effects, item, harm * floatAt(samplingRates, item));
  }
  totalHarm += load<f64>(subtreeHarms + 8 * ROOT);
}

function creditBlockers(): void {
  for (let at = 0; at < blockedCount; at++) {
    const link = <usize>intAt(blocked, at);
    const target = load<i32>(link);
    const item = load<i32>(link, 4);
    if (intAt(marks, target) || load<u8>(followed + item)) continue;
    store<u8>(followed + item, 1);
    // The low bits are independent of those that drew the plan.
    const draw = <i32>randomAt(planKey, item) & (CERTAIN - 1);
    if (<f64>draw < <f64>floatAt(samplingRates, item) * CERTAIN) addTo(effects, item, harmBeyond(target));
  }
  for (let at = 0; at < blockedCount; at++) store<u8>(followed + load<i32>(intAt(blocked, at), 4), 0);
}

/** The harm of the new cases, if this node were infected too. */
function harmBeyond(start: i32): f64 {
  const list = queue;
  const seen = flags;
  let harm: f64 = 0;
  let end = 1;
  setInt(list, 0, start);
  store<u8>(seen + start, 1);
  for (let at = 0; at < end; at++) {
    const node = intAt(list, at);
    harm += load<f64>(harms + 8 * node);
    let link = inline.always(linksOf(node));
    work += NODE_WORK + <i32>((endOfLinks(node) - link) >> 3);
    for (const last = endOfLinks(node); link < last; link += 8) {
      const target = load<i32>(link);
      const wasSeen = <i32>load<u8>(seen + target);
      const isNew = <i32>(
        ((wasSeen | intAt(marks, target) | <i32>inline.always(isInPlan(load<i32>(link, 4)))) === 0)
      );
      store<u8>(seen + target, wasSeen | isNew);
      setInt(list, end, target);
      end += isNew;
    }
  }
  for (let at = 0; at < end; at++) store<u8>(seen + intAt(list, at), 0);
  return harm;
}
