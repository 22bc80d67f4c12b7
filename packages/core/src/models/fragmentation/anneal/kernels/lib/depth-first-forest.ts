// A depth-first forest with the low points of Hopcroft and Tarjan (1973). One pass finds the components, and
// for every node the pieces that would fall off its component without it.
//
// Nodes are listed by position: in the order of discovery, so each component and subtree is one stretch.
import { intAt, setInt } from "../../../../../wasm/kernels/lib/arrays";
import { neighbors, nodeCount, offsets, partOf } from "./plan";

const UNSEEN: i32 = -1;
/** The position of a node that is out of the network: too high ever to be a low point. */
const ABSENT: i32 = 0x3fff_ffff;

/** All nodes, in the order in which they are tried as roots. */
export let roots: usize = 0;
export let nodeAt: usize = 0;
/** The position of the parent. A root is its own parent. */
export let parentAt: usize = 0;
/** The low point: the lowest position that a link from the subtree reaches. */
export let lowAt: usize = 0;
/** Where each component starts, and after the last one the number of nodes. */
export let starts: usize = 0;
export let positionOf: usize = 0;
/** For each level of the search, the slot at which it goes on there, and the end of that node's slots. */
export let path: usize = 0;
export let componentCount: State<i32> = 0;
export let connectedPairs: State<f64> = 0;

/** Spans the nodes that are not out, and returns the size of the largest component. */
export function growForest(): i32 {
  let present = 0;
  for (let node = 0; node < nodeCount; node++) {
    const isOut = intAt(partOf, node) < 0;
    setInt(positionOf, node, select<i32>(ABSENT, UNSEEN, isOut));
    present += <i32>!isOut;
  }
  let components = 0;
  let largest = 0;
  let pairs: i64 = 0;
  for (let at = 0, start = 0; start < present; at++) {
    const root = intAt(roots, at);
    if (intAt(positionOf, root) !== UNSEEN) continue;
    const size = inline.always(growTree(root, start)) - start;
    start += size;
    setInt(starts, ++components, start);
    largest = max(largest, size);
    pairs += <i64>size * (size - 1);
  }
  componentCount = components;
  connectedPairs = <f64>(pairs >> 1);
  return largest;
}

/** Whether the subtree at this position is linked to the rest through its parent alone. */
export function hangsOnParent(position: i32): bool {
  return intAt(lowAt, position) >= intAt(parentAt, position);
}

/** Searches one component without recursion, numbering from `start`, and returns the next position. */
function growTree(root: i32, start: i32): i32 {
  const positions = positionOf;
  const others = neighbors;
  setInt(positions, root, start);
  setInt(parentAt, start, start);
  setInt(nodeAt, start, root);
  let next = start + 1;
  let at = start;
  let low = start;
  let slot = intAt(offsets, root);
  let end = intAt(offsets, root + 1);

  for (let level = path; ; ) {
    while (slot < end) {
      const other = intAt(others, slot++);
      const position = intAt(positions, other);
      if (position !== UNSEEN) {
        low = min(low, position);
        continue;
      }

      // Go down to the new node.
      setInt(lowAt, at, low);
      store<i32>(level, slot);
      store<i32>(level, end, 4);
      level += 8;
      setInt(parentAt, next, at);
      setInt(nodeAt, next, other);
      at = low = next++;
      setInt(positions, other, at);
      slot = intAt(offsets, other);
      end = intAt(offsets, other + 1);
    }

    // All its neighbours are seen: go back up to the parent.
    setInt(lowAt, at, low);
    if (at === start) break;
    at = intAt(parentAt, at);
    low = min(low, intAt(lowAt, at));
    level -= 8;
    slot = load<i32>(level);
    end = load<i32>(level, 4);
  }
  return next;
}
