// What one item of a plan is worth: the objective without it, less the objective with it.
//
// A gradient misjudges a whole dose, for two reasons. The neighbours' response is not linear, and their
// signals change the node's own hazard in turn (the echo). So the item's node and its neighbours respond in
// full, and only the rest of the network is priced by the adjoint, at which the error is of second order.
// response.ts defines hazard, signal and harm, and state.ts cost and sensitivity.
import { intAt } from "../../../../../wasm/kernels/lib/arrays";
import { factorOf, harm, harmSlope, respond, setFactor, signal, signalSlope } from "./response";
import { chosen, edgeOfSlot, neighbors, offsets, pairAt, receive, received, relax, sent } from "./state";

/** For node plans, two float64 for each node: its factor with a dose, and the dose's risk. */
export let doses: Optional<usize> = 0;
/** For edge plans, the two ends of each edge. */
export let sources: Optional<usize> = 0;
export let targets: Optional<usize> = 0;

/** After `benefitOf` on a node: how much its signal would change. */
export let shift: State<f64> = 0;

export function isChosen(item: i32): bool {
  return load<u8>(chosen + item) !== 0;
}

export function benefitOf(item: i32): f64 {
  const inPlan = isChosen(item);
  if (edgeOfSlot) {
    const a = intAt(sources, item);
    const b = intAt(targets, item);
    return endBenefit(a, b, inPlan) + endBenefit(b, a, inPlan);
  }
  const change = changeOfFactor(item, inPlan ? 1 : load<f64>(pairAt(doses, item)));
  return (inPlan ? change : -change) - load<f64>(pairAt(doses, item), 8);
}

/** The part of an edge's benefit that arises at one end. */
function endBenefit(node: i32, other: i32, isCut: bool): f64 {
  const hazard = load<f64>(pairAt(received, node));
  const cost = load<f64>(pairAt(received, node), 8);
  const incoming = load<f64>(pairAt(sent, other));
  const across = load<f64>(pairAt(sent, other), 8);
  respond(node, factorOf(node), hazard);
  const harmBefore = harm;
  const signalBefore = signal;
  respond(node, factorOf(node), isCut ? hazard + incoming : hazard - incoming);
  const change = harm - harmBefore + (signal - signalBefore) * (isCut ? cost + across : cost - across);
  return isCut ? change : -change;
}

/** Fixed-point iterations between a node's signal and its echo. Empirical. */
const ECHO_ROUNDS = 4;

/** How much the objective rises when the node's factor becomes `factor`. */
function changeOfFactor(node: i32, factor: f64): f64 {
  const hazard = load<f64>(pairAt(received, node));
  const cost = load<f64>(pairAt(received, node), 8);
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  respond(node, factorOf(node), hazard);
  const harmBefore = harm;
  const signalBefore = signal;
  const sensitivity = harmSlope + cost * signalSlope;

  // Find the shift in the node's signal, with an echo that is taken as linear in it.
  shift = -signalBefore;
  if (factor > 0) {
    let echoSlope: f64 = 0;
    for (let slot = first; slot < end; slot++) {
      const other = intAt(neighbors, slot);
      if (factorOf(other) === 0) continue;
      respond(other, factorOf(other), load<f64>(pairAt(received, other)));
      echoSlope += signalSlope;
    }
    respond(node, factor, hazard + echoSlope);
    for (let round = 0; round < ECHO_ROUNDS; round++) {
      respond(node, factor, hazard + echoSlope * (signal - signalBefore));
    }
    shift += signal;
  }

  // Let each neighbour respond to the shift in full. The curvature is what that adds to the linear estimate.
  let echo: f64 = 0;
  let curvature: f64 = 0;
  for (let slot = first; slot < end; slot++) {
    const other = intAt(neighbors, slot);
    const otherFactor = factorOf(other);
    if (otherFactor === 0) continue;
    const otherHazard = load<f64>(pairAt(received, other));
    const otherCost = load<f64>(pairAt(received, other), 8);
    inline.always(respond(other, otherFactor, otherHazard));
    curvature -= harm + otherCost * signal + shift * (harmSlope + otherCost * signalSlope);
    echo -= signal;
    inline.always(respond(other, otherFactor, otherHazard + shift));
    curvature += harm + otherCost * signal;
    echo += signal;
  }

  // The node's cost already holds the echo's linear effect, so that is taken off to count it once.
  respond(node, factor, hazard + echo);
  return harm - harmBefore + cost * (signal - signalBefore) - sensitivity * echo + curvature;
}

/** Adds an item to the plan or takes it out, and lets the nodes around it respond. */
export function flip(item: i32): void {
  const inPlan = isChosen(item);
  store<u8>(chosen + item, inPlan ? 0 : 1);
  if (edgeOfSlot) {
    const a = intAt(sources, item);
    const b = intAt(targets, item);
    const sign = f64x2.splat(inPlan ? 1 : -1);
    receive(a, f64x2.mul(sign, v128.load(pairAt(sent, b))));
    receive(b, f64x2.mul(sign, v128.load(pairAt(sent, a))));
    relax(a);
    relax(b);
    return;
  }
  setFactor(item, inPlan ? 1 : load<f64>(pairAt(doses, item)));
  relax(item);
  for (let slot = intAt(offsets, item); slot < intAt(offsets, item + 1); slot++) {
    const other = intAt(neighbors, slot);
    if (factorOf(other) > 0) relax(other);
  }
  relax(item);
}
