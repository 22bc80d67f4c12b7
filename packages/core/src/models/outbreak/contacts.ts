// The contacts that can pass an infection on, as kernels/lib/contacts.ts takes them.
import { edgeTable } from "../../network/graph.ts";
import { edgeWeightsOf } from "../../network/network.ts";
import type { Problem } from "../../problem/problem.ts";
import { diseaseOf, hazardOf, meanPeriods } from "./transmission.ts";

export interface Contacts {
  readonly offsets: Int32Array;
  /** Two numbers for each contact: its target and its item. */
  readonly contacts: Int32Array;
  readonly weightSums: Float64Array | undefined;
  /** Each contact's slot in the graph. */
  readonly slots: Int32Array;
}

/** Below this many infections a period, kernels/lib/rare-links.ts costs less than a draw for each run. Empirical. */
const RARE_INFECTIONS = 0.012;

/** A node's contacts are in the graph's order, or else the heaviest first. */
export function contactsOf(problem: Problem, heaviestFirst = false): Contacts {
  const { graph, immune, target, dataset } = problem;
  const { nodeCount, neighbors } = graph;
  const { beta } = diseaseOf(problem);
  const weights = edgeWeightsOf(dataset);
  const edgeOfSlot = weights || target === "edges" ? edgeTable(graph).edgeOfSlot : neighbors;
  const weightOf = (slot: number) => weights?.[edgeOfSlot[slot]] ?? 1;
  const offsets = new Int32Array(nodeCount + 1);
  const contacts = new Int32Array(2 * neighbors.length);
  const slots = new Int32Array(neighbors.length);
  const weightSums = weights && new Float64Array(neighbors.length);
  for (let node = 0, count = 0; node < nodeCount; offsets[++node] = count) {
    if (immune[node] || beta[node] === 0) continue;
    for (let slot = graph.offsets[node]; slot < graph.offsets[node + 1]; slot++) {
      if (!immune[neighbors[slot]] && weightOf(slot) > 0) slots[count++] = slot;
    }
    if (weights && heaviestFirst)
      slots.subarray(offsets[node], count).sort((a, b) => weightOf(b) - weightOf(a) || a - b);
    for (let contact = offsets[node], sum = 0; contact < count; contact++) {
      const slot = slots[contact];
      sum += weightOf(slot);
      if (weightSums) weightSums[contact] = sum;
      contacts[2 * contact] = neighbors[slot];
      contacts[2 * contact + 1] = target === "nodes" ? neighbors[slot] : edgeOfSlot[slot];
    }
  }
  return { offsets, contacts, weightSums, slots: slots.subarray(0, offsets[nodeCount]) };
}

/** For each node, the first contact that is rarely a link. The contacts must be the heaviest first. */
export function firstRareContacts(problem: Problem, { offsets, weightSums }: Contacts): Int32Array {
  const ends = offsets.slice(1);
  if (!weightSums) return ends;
  const disease = diseaseOf(problem);
  const days = meanPeriods(disease);
  return ends.map((end, node) => {
    const rareWeight = RARE_INFECTIONS / (hazardOf(disease.beta[node]) * days[node]);
    let contact = offsets[node];
    for (let before = 0; contact < end && weightSums[contact] - before >= rareWeight; contact++)
      before = weightSums[contact];
    return contact;
  });
}
