// The annealing move that removes nodes from the network, and so adds them to a node plan.
//
// Removing a cut vertex splits its component, and a depth-first forest tells by how much: the subtrees that
// hang on the node (that reach the rest through it alone) fall off. The move goes through each tree from the
// leaves up and removes nodes by the Metropolis rule. It then gives each piece that is left a part of its
// own.
import { doubleAt, intAt, setDouble, setInt } from "../../../../../wasm/kernels/lib/arrays";
import { componentCount, hangsOnParent, nodeAt, parentAt, starts } from "./depth-first-forest";
import { countsPairs, penalty, spring, temperature, tension } from "./energy";
import { addToPlan, allowed, clearParts, costOf, enter, OUT, openPart, partOf, spent } from "./plan";
import { exponential } from "./xorshift";

/** Kept nodes far outnumber removed ones, so at full temperature too many go by chance. Empirical. */
const TEMPERATURE_FACTOR: f64 = 0.7;

// These arrays are indexed by position within one component.
/** The size of the subtree, less what has been cut off it. */
export let subtreeSizes: usize = 0;
/** How many nodes the component loses with this one: itself, and the subtrees that hang on it. */
export let lostSizes: usize = 0;
/** Where pairs count: the sum of those subtrees' penalties. */
export let lostPenalties: usize = 0;

/** Tries to remove each kept node, and assigns new parts. The forest must be up to date. */
export function removeNodes(): void {
  clearParts();
  for (let component = 0; component < componentCount; component++) {
    const start = intAt(starts, component);
    const end = intAt(starts, component + 1);
    removeFrom(start, end);
    assignParts(start, end);
  }
}

/** Tries the nodes of the component at positions `start` to `end`, children before their parents. */
function removeFrom(start: i32, end: i32): void {
  const removalTemperature = TEMPERATURE_FACTOR * temperature;
  const byPiece = countsPairs > 0;
  let size = end - start;
  for (let at = 0; at < size; at++) {
    setInt(subtreeSizes, at, 1);
    setInt(lostSizes, at, 1);
    if (byPiece) setDouble(lostPenalties, at, 0);
  }

  let whole = inline.always(penalty(size));
  let price = tension(spent);
  for (let at = size - 1; at >= 0; at--) {
    // The plan grows by one item, and the component splits: into the rest, and all that falls off.
    const node = intAt(nodeAt, start + at);
    const lost = intAt(lostSizes, at);
    const cost = inline.always(costOf(node));
    const fallen = byPiece ? doubleAt(lostPenalties, at) : inline.always(penalty(lost - 1));
    const rise = cost * (price + 0.5 * spring * cost) + inline.always(penalty(size - lost)) + fallen - whole;
    let left = intAt(subtreeSizes, at);
    if (rise < removalTemperature * inline.always(exponential()) && load<u8>(allowed + node)) {
      setInt(partOf, node, OUT);
      addToPlan(node);
      size -= lost;
      left -= lost;
      whole = penalty(size);
      price = tension(spent);
    }

    // Hand what is left of the subtree up to the parent.
    const parent = intAt(parentAt, start + at) - start;
    setInt(subtreeSizes, parent, intAt(subtreeSizes, parent) + left);
    const hanging = left & -(<i32>inline.always(hangsOnParent(start + at)));
    setInt(lostSizes, parent, intAt(lostSizes, parent) + hanging);
    if (byPiece && hanging > 1) {
      setDouble(lostPenalties, parent, doubleAt(lostPenalties, parent) + inline.always(penalty(hanging)));
    }
  }
}

/**
 * Gives each piece of the component a part. A piece starts at the root, and at each subtree that hung on a
 * removed node. The forest does not show a split that takes two or more removals together, so such pieces
 * share a part until the next round. That is safe: it only overstates their size.
 */
function assignParts(start: i32, end: i32): void {
  // The sizes are no longer needed. Their memory holds where each node's piece starts, and that piece's part.
  const heads = subtreeSizes;
  const parts = lostSizes;
  for (let at = 0; at < end - start; at++) {
    const parent = intAt(parentAt, start + at);
    const startsPiece =
      at === 0 || (intAt(partOf, intAt(nodeAt, parent)) === OUT && hangsOnParent(start + at));
    const head = startsPiece ? at : intAt(heads, parent - start);
    setInt(heads, at, head);

    // The head may itself be removed, so the first kept node of a piece opens its part.
    const node = intAt(nodeAt, start + at);
    setInt(parts, at, OUT);
    if (intAt(partOf, node) === OUT) continue;
    if (intAt(parts, head) === OUT) setInt(parts, head, openPart());
    inline.always(enter(node, intAt(parts, head)));
  }
}
