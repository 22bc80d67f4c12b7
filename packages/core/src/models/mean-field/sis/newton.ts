// Newton's method for the SIS fixed point of one component, for use near the epidemic threshold.
//
// The map p → c / (c + mu) is concave, so Newton steps from above stay above its largest fixed point
// and at least halve the distance to it. Its Jacobian is diag(gain) · A · diag(reach): A is the adjacency
// matrix, reach is the slope of the hazard that a node sends by its p, and gain that of its p by the hazard
// that it receives. A change of scale makes the Jacobian symmetric, so each step is solved by conjugate
// gradients.
import type { Remainder } from "../../../problem/remainder.ts";
import type { Rates } from "../rates.ts";

/** A solution of the SIS mean field on its way to the fixed point. */
interface SisState {
  readonly rates: Rates;
  readonly remainder: Remainder;
  readonly infected: Float64Array;
  /** beta × infected, kept up to date. */
  readonly pressure: Float64Array;
}

/** Each step at least halves the error, and 2⁻⁶⁰ is below the precision of float64. */
const MAX_STEPS = 60;
const MAX_GRADIENT_STEPS = 20_000;
/** The linear solve stops once its squared residual has fallen by this factor. */
const LINEAR_TOLERANCE = 1e-10;

/** Scratch space by node number, kept because one network can have thousands of critical components. */
const scratch = new WeakMap<SisState, Float64Array>();

export function solveByNewton(state: SisState, nodes: Int32Array, tolerance: number): void {
  const { remainder, infected, pressure } = state;
  const { beta, mu } = state.rates;
  const byNode = scratch.get(state) ?? new Float64Array(remainder.nodeCount);
  scratch.set(state, byNode);

  const multiplyByAdjacency = (values: Float64Array, out: Float64Array): void => {
    const { offsets, neighbors } = remainder;
    for (let at = 0; at < nodes.length; at++) byNode[nodes[at]] = values[at];
    for (let at = 0; at < nodes.length; at++) {
      let sum = 0;
      for (let slot = offsets[nodes[at]], end = offsets[nodes[at] + 1]; slot < end; slot++) {
        sum += byNode[neighbors[slot]];
      }
      out[at] = sum;
    }
  };

  // The sweeps may have overshot, and the method has to come from above.
  for (const node of nodes) {
    infected[node] = 1 / (1 + mu[node]);
    pressure[node] = beta[node] * infected[node];
  }

  const vector = () => new Float64Array(nodes.length);
  const [excess, gain, reach, incoming] = [vector(), vector(), vector(), vector()];
  for (let step = 0; step < MAX_STEPS; step++) {
    // Linearise at the present p. The excess is how far p is above its own update.
    nodes.forEach((node, at) => {
      const factor = remainder.susceptibility[node];
      const exposure = exposureOf(remainder, pressure, node);
      const total = factor * exposure + mu[node];
      excess[at] = infected[node] - (factor * exposure) / total;
      gain[at] = (factor * (1 - exposure) * mu[node]) / (total * total);
      reach[at] = beta[node] / (1 - pressure[node]);
    });

    // The step is excess + gain · A · y, where y = reach · step. Solving for y − reach · excess instead
    // of the step itself never divides by a gain or a reach, which can be 0.
    const scale = gain.map((value, at) => Math.sqrt(value * reach[at]));
    const pushed = excess.map((value, at) => value * reach[at]);
    multiplyByAdjacency(pushed, incoming);
    const echo = conjugateGradients(
      incoming.map((value, at) => value * scale[at]),
      scale,
      multiplyByAdjacency,
    );
    multiplyByAdjacency(
      pushed.map((value, at) => value + scale[at] * echo[at]),
      incoming,
    );

    // Take the step, but keep every p positive.
    let moved = 0;
    nodes.forEach((node, at) => {
      const next = Math.max(infected[node] - excess[at] - gain[at] * incoming[at], infected[node] / 1024);
      moved += Math.abs(infected[node] - next);
      infected[node] = next;
      pressure[node] = beta[node] * next;
    });
    if (moved < tolerance * nodes.length) return;
  }
}

/** The chance that some neighbour infects a node in one step, given each node's beta × infected. */
function exposureOf({ offsets, neighbors }: Remainder, pressure: Float64Array, node: number): number {
  const end = offsets[node + 1];
  let slot = offsets[node];
  let chance = (end - slot) % 2 === 1 ? pressure[neighbors[slot++]] : 0;
  // Unlike 1 − Π(1 − x), this form keeps its precision when every x is tiny.
  // Taking two neighbours at a time halves the chain of operations that wait for each other.
  for (; slot < end; slot += 2) {
    const x = pressure[neighbors[slot]];
    const either = pressure[neighbors[slot + 1]] * (1 - x) + x;
    chance = chance * (1 - either) + either;
  }
  return chance;
}

/** Solves (I − S · A · S) x = right, where S = diag(scale) and A is the component's adjacency matrix. */
function conjugateGradients(
  right: Float64Array,
  scale: Float64Array,
  multiplyByAdjacency: (values: Float64Array, out: Float64Array) => void,
): Float64Array {
  const size = right.length;
  const solution = new Float64Array(size);
  const image = new Float64Array(size);
  const residual = right.slice();
  const direction = right.slice();
  let norm = dot(residual, residual);
  const goal = norm * LINEAR_TOLERANCE;
  for (let step = 0; step < MAX_GRADIENT_STEPS && norm > goal; step++) {
    for (let at = 0; at < size; at++) image[at] = scale[at] * direction[at];
    multiplyByAdjacency(image, image);
    for (let at = 0; at < size; at++) image[at] = direction[at] - scale[at] * image[at];
    const curvature = dot(direction, image);
    if (!(curvature > 0)) break;
    const length = norm / curvature;
    for (let at = 0; at < size; at++) {
      solution[at] += length * direction[at];
      residual[at] -= length * image[at];
    }
    const previous = norm;
    norm = dot(residual, residual);
    for (let at = 0; at < size; at++) direction[at] = residual[at] + (norm / previous) * direction[at];
  }
  return solution;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
