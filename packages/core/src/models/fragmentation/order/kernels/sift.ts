// Simulated annealing of a window of an order, on the exact area under its curve.
//
// The window is a small graph. Its first vertices are the items, and the rest are components of what the
// window leaves. One backward pass with union-find gives the curve without some item. By marking the components
// that the item touches, the same pass gives the curve with it, and so the area for every place that the item
// could take. The moves:
// - Sift (after Rudell 1993): an item takes a place drawn by the heat-bath rule.
// - Slide: a later item nearby takes its place first. That shifts a separator.
// - Shift: a stretch of items changes places with the stretch after it.
import { doubleAt, intAt, setDouble, setInt } from "../../../../wasm/kernels/lib/arrays";
import { below, exponential } from "../../anneal/kernels/lib/xorshift";

export let itemCount: i32 = 0;
export let vertexCount: i32 = 0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** The nodes in each vertex. An item's include the components that no other item touches. */
export let weights: usize = 0;
/** For each item: the pairs that it connects among those nodes, and its cost. */
export let ownPairs: usize = 0;
export let costs: usize = 0;
/** The measure after the whole window, and whether it is pairs or the largest component. */
export let lastValue: f64 = 0;
export let countsPairs: bool = false;
/** What is left of the budget where the window starts, and the target. */
export let budget: f64 = 0;
export let until: f64 = 0;

export let order: usize = 0;
export let trial: usize = 0;
export let parents: usize = 0;
export let firstParents: usize = 0;
export let sizes: usize = 0;
/** A byte for each vertex: whether the sifted item touches it or, for a root, its component. */
export let marks: usize = 0;
/** The measure after each number of the trial's items: without the sifted item, and with it. */
export let without: usize = 0;
export let within: usize = 0;

const ABSENT: i32 = -1;
/** Out of 100 moves. Empirical. */
const SLIDES: i32 = 35;
const SHIFTS: i32 = 15;

let area: f64 = 0;
/** The number of items that count for the area. */
let counted: i32 = 0;

export function anneal(moves: i32, temperature: f64): void {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    setInt(firstParents, vertex, vertex < itemCount ? ABSENT : vertex);
  }
  memory.copy(trial, order, (<usize>itemCount) << 2);
  area = areaOfTrial();
  countItems(itemCount);

  for (let move = 0; move < moves; move++) {
    memory.copy(trial, order, (<usize>itemCount) << 2);
    const kind = below(100);
    const at = below(counted);
    if (kind < SHIFTS) shift(at, temperature);
    else sift(at, kind < SHIFTS + SLIDES ? laterNeighbor(at) : at, temperature);
  }
}

/** Takes the item at `at` out, gives its place to the one at `successor`, and finds it a new place. */
function sift(at: i32, successor: i32, temperature: f64): void {
  const item = intAt(order, at);
  const length = itemCount - 1;
  setInt(trial, at, intAt(order, successor));
  memory.copy(trial + (successor << 2), order + ((successor + 1) << 2), (length - successor) << 2);
  regrow(length, item);

  // The area with the item first, and then how it changes as the item moves back place by place.
  const cost = doubleAt(costs, item);
  let others: f64 = 0;
  let spent: f64 = 0;
  for (let place = 0; place < length; place++) {
    const next = doubleAt(costs, intAt(trial, place));
    others += inline.always(term(spent + cost, next, doubleAt(without, place), doubleAt(without, place + 1)));
    spent += next;
  }
  let chosen = 0;
  let chosenArea: f64 = 0;
  let lowest = Infinity;
  spent = 0;
  for (let place = 0; ; place++) {
    const before = doubleAt(within, place);
    const total = others + inline.always(term(spent, cost, before, doubleAt(without, place)));
    // No draw is above 10.
    if (total - 10 * temperature < lowest) {
      const noisy = total - temperature * exponential();
      if (noisy < lowest) {
        lowest = noisy;
        chosen = place;
        chosenArea = total;
      }
    }
    // All places after the end of the list are alike.
    if (place === length || before <= until || spent > budget) break;
    const next = doubleAt(costs, intAt(trial, place));
    others += inline.always(term(spent, next, before, doubleAt(within, place + 1)));
    others -= inline.always(term(spent + cost, next, doubleAt(without, place), doubleAt(without, place + 1)));
    spent += next;
  }

  if (successor !== at && chosenArea - area > temperature * exponential()) return;
  memory.copy(order, trial, chosen << 2);
  setInt(order, chosen, item);
  memory.copy(order + ((chosen + 1) << 2), trial + (chosen << 2), (length - chosen) << 2);
  area = chosenArea;
  countItems(length);
}

/** The place of a random item that touches the one at `at`, or shares a component with it, if that is later. */
function laterNeighbor(at: i32): i32 {
  for (let tries = 0; tries < 4; tries++) {
    let other = randomNeighbor(intAt(order, at));
    if (other >= itemCount) other = randomNeighbor(other);
    for (let place = at + 1; place < itemCount; place++) if (intAt(order, place) === other) return place;
  }
  return at;
}

function randomNeighbor(vertex: i32): i32 {
  const first = intAt(offsets, vertex);
  const degree = intAt(offsets, vertex + 1) - first;
  return degree > 0 ? intAt(neighbors, first + below(degree)) : vertex;
}

function shift(at: i32, temperature: f64): void {
  const middle = min(itemCount, at + randomLength());
  const end = min(itemCount, middle + randomLength());
  if (end === middle) return;
  memory.copy(trial + (at << 2), order + (middle << 2), (end - middle) << 2);
  memory.copy(trial + ((at + end - middle) << 2), order + (at << 2), (middle - at) << 2);
  const shifted = areaOfTrial();
  if (shifted - area > temperature * exponential()) return;
  memory.copy(order, trial, itemCount << 2);
  area = shifted;
  countItems(itemCount);
}

/** Lengths of every magnitude are about equally likely. */
function randomLength(): i32 {
  return 2 + below(counted >> below(32 - clz(counted)));
}

/** Sets `counted` from the last pass. It only aims the moves, so it may be off by the sifted item. */
function countItems(length: i32): void {
  let spent: f64 = 0;
  let place = 0;
  while (place < length && doubleAt(without, place) > until && spent <= budget) {
    spent += doubleAt(costs, intAt(trial, place++));
  }
  counted = min(itemCount, place + 1);
}

/** The area of one item, by the rule of ../area.ts. */
function term(spent: f64, cost: f64, before: f64, after: f64): f64 {
  if (before <= until) return 0;
  return spent + cost <= budget ? cost * after : spent < budget ? (budget - spent) * before : 0;
}

function areaOfTrial(): f64 {
  regrow(itemCount, ABSENT);
  let total: f64 = 0;
  let spent: f64 = 0;
  for (let place = 0; place < itemCount; place++) {
    const cost = doubleAt(costs, intAt(trial, place));
    total += inline.always(term(spent, cost, doubleAt(without, place), doubleAt(without, place + 1)));
    spent += cost;
  }
  return total;
}

/** Puts the trial's first `length` items back, last first, and fills `without` and `within`. */
function regrow(length: i32, sifted: i32): void {
  const roots = parents;
  const others = neighbors;
  memory.copy(roots, firstParents, (<usize>vertexCount) << 2);
  memory.copy(sizes, weights, (<usize>vertexCount) << 2);
  memory.fill(marks, 0, vertexCount);

  // The size of the component that the sifted item would make, and the sum of the squares of its pieces.
  let joined: i64 = 0;
  let squares: i64 = 0;
  let siftedPairs: f64 = 0;
  if (sifted !== ABSENT) {
    joined = intAt(weights, sifted);
    squares = joined * joined;
    siftedPairs = doubleAt(ownPairs, sifted);
    for (let slot = intAt(offsets, sifted); slot < intAt(offsets, sifted + 1); slot++) {
      const other = intAt(others, slot);
      store<u8>(marks + other, 1);
      if (other < itemCount) continue;
      const size = <i64>intAt(weights, other);
      joined += size;
      squares += size * size;
    }
  }

  let value = lastValue;
  for (let place = length; ; ) {
    setDouble(without, place, value);
    if (countsPairs) setDouble(within, place, value + siftedPairs + <f64>((joined * joined - squares) >> 1));
    else setDouble(within, place, <f64>joined > value ? <f64>joined : value);
    if (--place < 0) break;

    // Unite the item with the components around it. The larger one keeps its root.
    const item = intAt(trial, place);
    let root = item;
    let size = <i64>intAt(weights, item);
    let added: i64 = 0;
    let marked = <i64>load<u8>(marks + item);
    let markedSize: i64 = 0;
    setInt(roots, item, item);
    for (let slot = intAt(offsets, item), end = intAt(offsets, item + 1); slot < end; slot++) {
      let other = intAt(roots, intAt(others, slot));
      if (other === ABSENT || other === root) continue;
      for (let above = intAt(roots, other); above !== other; above = intAt(roots, other)) {
        above = intAt(roots, above);
        setInt(roots, other, above);
        other = above;
      }
      if (other === root) continue;
      const otherSize = <i64>intAt(sizes, other);
      const otherMarked = <i64>load<u8>(marks + other);
      marked |= otherMarked;
      markedSize += otherMarked * otherSize;
      squares -= otherMarked * otherSize * otherSize;
      added += size * otherSize;
      const host = select<i32>(other, root, otherSize > size);
      setInt(roots, root ^ other ^ host, host);
      root = host;
      size += otherSize;
    }
    setInt(sizes, root, <i32>size);
    store<u8>(marks + root, <i32>marked);
    joined += marked * size - markedSize;
    squares += marked * size * size;
    if (countsPairs) value += doubleAt(ownPairs, item) + <f64>added;
    else if (<f64>size > value) value = <f64>size;
  }
}
