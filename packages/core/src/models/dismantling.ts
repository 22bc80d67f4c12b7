import { connectedComponents } from "../network/components.ts";
import type { Plan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import { remainderOf } from "./remainder.ts";

/** The nodes of the largest component that the plan leaves, ascending. */
export function largestComponentNodes(problem: Problem, plan: Plan): Int32Array {
  const remainder = remainderOf(problem, plan);
  const { labels, sizes } = connectedComponents(remainder);
  let [largest, size] = [-1, 0];
  for (let node = 0; node < labels.length; node++) {
    if (remainder.susceptibility[node] === 0 || sizes[labels[node]] <= size) continue;
    largest = labels[node];
    size = sizes[largest];
  }
  const nodes = new Int32Array(size);
  for (let node = 0, found = 0; found < size; node++) if (labels[node] === largest) nodes[found++] = node;
  return nodes;
}

/** The number of nodes in the largest component that the plan leaves. */
export function largestComponent(problem: Problem, plan: Plan): number {
  return largestComponentNodes(problem, plan).length;
}
