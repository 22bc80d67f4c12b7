// The contacts that can pass an infection on, as kernels/lib/contacts.ts takes them.

import { edgeTable } from "../../../network/graph.ts";
import type { OutbreakProcess } from "../process/process.ts";
import { meanPeriods } from "../process/transmission.ts";

export interface ContactRows {
  readonly offsets: Int32Array;
  /** Two numbers for each contact: its target and its item. */
  readonly contacts: Int32Array;
  readonly weightSums: Float64Array | undefined;
  /** Each contact's slot in the graph. */
  readonly slots: Int32Array;
}

/** Below this many infections a period, kernels/lib/rare-links.ts costs less than a draw for each sample. Empirical. */
const RARE_INFECTIONS = 0.012;

/** A node's contacts are in the graph's order, or else the heaviest first. */
export function contactRows(
  { contacts: { graph, hazards, immune, weights }, vaccine: { target } }: OutbreakProcess,
  heaviestFirst = false,
): ContactRows {
  const { nodeCount, neighbors } = graph;
  const edgeOfSlot = weights || target === "edges" ? edgeTable(graph).edgeOfSlot : neighbors;
  const weightOf = (slot: number) => weights?.[edgeOfSlot[slot]] ?? 1;
  const offsets = new Int32Array(nodeCount + 1);
  const contacts = new Int32Array(2 * neighbors.length);
  const slots = new Int32Array(neighbors.length);
  const weightSums = weights && new Float64Array(neighbors.length);
  for (let node = 0, count = 0; node < nodeCount; offsets[++node] = count) {
    if (immune[node] || hazards[node] === 0) continue;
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
export function firstRareContacts(
  { contacts, disease }: OutbreakProcess,
  { offsets, weightSums }: ContactRows,
): Int32Array {
  const ends = offsets.slice(1);
  if (!weightSums) return ends;

  const days = meanPeriods(disease);
  return ends.map((end, node) => {
    const rareWeight = RARE_INFECTIONS / (contacts.hazards[node] * days[node]);
    let contact = offsets[node];
    for (let before = 0; contact < end && weightSums[contact] - before >= rareWeight; contact++)
      before = weightSums[contact];
    return contact;
  });
}
