// Interleaves the items of separate components.
//
// An order defines an elimination tree: an item's children are the first items of the pieces that its removal
// leaves. Any order that keeps parents before children splits the network in the same way, so choosing among
// them is a scheduling problem. For the largest component, work on the largest first. For pairs it is to
// minimise weighted completion times under tree precedence, which Horn (1972) solved.
import TinyQueue from "tinyqueue";
import type { Problem } from "../../../problem/problem.ts";
import { Regrowth } from "../regrowth.ts";
import type { Measure } from "./area.ts";

/** The order with its first `end` items rearranged. */
export function interleave(problem: Problem, order: Int32Array, end: number, measure: Measure): Int32Array {
  // All of these are by position. `end` stands for the root above all components.
  const parents = new Int32Array(end).fill(end);
  const sizes = new Int32Array(end);
  const gains = new Float64Array(end + 1);
  const regrowth = new Regrowth(problem, order.subarray(0, end));
  const firstIn = new Int32Array(problem.graph.nodeCount).fill(-1);
  for (let at = end - 1; at >= 0; at--) {
    const count = regrowth.findAround(order[at]);
    for (const root of regrowth.around.subarray(0, count))
      if (firstIn[root] >= 0) parents[firstIn[root]] = at;
    const before = regrowth.pairs;
    const root = regrowth.restore(order[at], count);
    firstIn[root] = at;
    sizes[at] = regrowth.sizes[root];
    gains[at] = regrowth.pairs - before;
  }

  const costs = new Float64Array(end + 1).map((_, at) => problem.costs?.[order[at]] ?? 1);
  const positions =
    measure === "pairs"
      ? hornOrder(parents, gains, costs)
      : [...parents.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b);
  const result = order.slice();
  for (let at = 0; at < end; at++) result[at] = order[positions[at]];
  return result;
}

/** The group of jobs that gains most for its cost goes right after its parent's group, and joins it. */
function hornOrder(parents: Int32Array, gains: Float64Array, costs: Float64Array): number[] {
  const root = parents.length;
  const groupOf = new Int32Array(root + 1).map((_, job) => job);
  const lastOf = groupOf.slice();
  const next = new Int32Array(root + 1).fill(-1);
  const entryOf = (job: number) => ({
    job,
    rate: costs[job] > 0 ? gains[job] / costs[job] : Number.MAX_VALUE,
  });
  const latest = Array.from(parents, (_, job) => entryOf(job));
  const queue = new TinyQueue([...latest], (a, b) => b.rate - a.rate || a.job - b.job);

  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    const { job } = entry;
    if (entry !== latest[job]) continue;
    let group = parents[job];
    while (groupOf[group] !== group) group = groupOf[group] = groupOf[groupOf[group]];
    groupOf[job] = group;
    next[lastOf[group]] = job;
    lastOf[group] = lastOf[job];
    gains[group] += gains[job];
    costs[group] += costs[job];
    if (group === root) continue;
    latest[group] = entryOf(group);
    queue.push(latest[group]);
  }

  const jobs: number[] = [];
  for (let job = next[root]; job >= 0; job = next[job]) jobs.push(job);
  return jobs;
}
