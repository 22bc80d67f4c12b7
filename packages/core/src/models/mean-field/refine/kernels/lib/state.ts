// The fixed point of response.ts and its adjoint (the objective's derivative by each node's hazard), solved
// together by relaxation: updating one node at a time from its neighbours.
//
// A node sends its signal and its sensitivity (what one more unit of its hazard would add to the
// objective). It receives their sums over its neighbours: its hazard, and the cost of a unit of its signal.
// Changes are pushed to the neighbours, so a node at rest or out of the network costs next to nothing.
import { intAt } from "../../../../../wasm/kernels/lib/arrays";
import { factorOf, harmSlope, respond, signal, signalSlope } from "./response";

export let nodeCount: i32 = 0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
/** Set for edge plans only. */
export let edgeOfSlot: Optional<usize> = 0;
/** A byte for each item: 1 where a plan may hold it. */
export let allowed: usize = 0;
/** A byte for each item: 1 while the plan holds it. */
export let chosen: usize = 0;
/** A pair of float64 for each node. */
export let sent: usize = 0;
export let received: usize = 0;
/** A change below this share of what a node last sent is held back. Empirical. */
const TOLERANCE: f64 = 1e-3;

export function pairAt(pairs: usize, node: i32): usize {
  return pairs + ((<usize>node) << 4);
}

export function isCut(slot: i32): bool {
  return edgeOfSlot !== 0 && load<u8>(chosen + intAt(edgeOfSlot, slot)) !== 0;
}

export function receive(node: i32, change: v128): void {
  const address = pairAt(received, node);
  v128.store(address, f64x2.add(v128.load(address), change));
}

/** While an epidemic is still growing towards its fixed point, the adjoint diverges. This keeps it finite. */
const MAX_SENSITIVITY: f64 = 1e9;

/** Returns whether the node sent a change. */
export function relax(node: i32): bool {
  const inbox = pairAt(received, node);
  const outbox = pairAt(sent, node);
  inline.always(respond(node, factorOf(node), load<f64>(inbox)));
  const sensitivity = min(MAX_SENSITIVITY, harmSlope + max(0, load<f64>(inbox, 8)) * signalSlope);

  const before = v128.load(outbox);
  const after = f64x2(signal, sensitivity);
  const change = f64x2.sub(after, before);
  if (!v128.any_true(f64x2.gt(f64x2.abs(change), f64x2.mul(before, f64x2.splat(TOLERANCE))))) return false;

  v128.store(outbox, after);
  const others = neighbors;
  const end = intAt(offsets, node + 1);
  if (edgeOfSlot) {
    for (let slot = intAt(offsets, node); slot < end; slot++) {
      if (!inline.always(isCut(slot))) inline.always(receive(intAt(others, slot), change));
    }
  } else {
    for (let slot = intAt(offsets, node); slot < end; slot++) {
      inline.always(receive(intAt(others, slot), change));
    }
  }
  return true;
}

/** Returns the number of nodes that sent a change. */
export function relaxAll(): i32 {
  let moved = 0;
  for (let node = 0; node < nodeCount; node++) moved += <i32>relax(node);
  return moved;
}

/** A hazard at which infection is certain: 1 − exp(−40) rounds to 1 in float64. */
export const CERTAIN: f64 = 40;

/** Starts from a network in which everyone is exposed, above every fixed point. */
export function exposeAll(): void {
  memory.fill(received, 0, pairAt(0, nodeCount));
  for (let node = 0; node < nodeCount; node++) {
    respond(node, factorOf(node), CERTAIN);
    const message = f64x2(signal, 0);
    v128.store(pairAt(sent, node), message);
    for (let slot = intAt(offsets, node); slot < intAt(offsets, node + 1); slot++) {
      if (!isCut(slot)) receive(intAt(neighbors, slot), message);
    }
  }
}
