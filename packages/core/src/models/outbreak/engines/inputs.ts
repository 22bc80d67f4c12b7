// A process as the kernels of both engines take it.

import { zeros } from "../../../wasm/kernel.ts";
import type { OutbreakProcess } from "../process/process.ts";
import { hazardOf, meanPeriods, transmissibilities } from "../process/transmission.ts";
import type { ContactRows } from "./contacts.ts";
import { itemCountOf } from "./engine.ts";

/** The largest harm as a whole number. Smaller ones are rounded to a billionth of it. */
const WHOLE_HARM = 2 ** 30;

/** For contacts.ts, sample.ts and smoothing.ts in kernels/lib. `mostFurtherLinks` bounds those of one outbreak. */
export function processInputs(
  process: OutbreakProcess,
  { offsets, contacts, weightSums, slots }: ContactRows,
) {
  const { graph, hazards, immune } = process.contacts;
  const { firstCases: first, mu, periods } = process.disease;
  const { nodeCount } = graph;
  const { mostFurtherLinks, ...smoothing } = smoothingInputs(process, slots);
  const inputs = {
    nodeCount,
    noItem: itemCountOf(process),
    plansHoldNodes: process.vaccine.target === "nodes",
    offsets,
    contacts,
    weightSums: weightSums ?? null,
    scales: new Float64Array(2 * nodeCount).map(
      (_, at) => 1 / (at & 1 ? hazardOf(mu[at >> 1]) : hazards[at >> 1]),
    ),
    periods: periods ? cumulative(periods) : null,
    leaks: process.vaccine.leaks ?? null,
    immune,
    ...smoothing,
    firstList: first.kind === "listed" ? Int32Array.from(first.nodes) : null,
    firstCount: first.kind === "listed" ? first.nodes.length : first.kind === "count" ? first.count : null,
    firstGap: first.kind === "chance" ? 1 / hazardOf(first.chance) : null,
    flags: zeros(nodeCount),
  };
  return { inputs, mostFurtherLinks };
}

function smoothingInputs(process: OutbreakProcess, slots: Int32Array) {
  const { graph, smoothing } = process.contacts;
  if (!smoothing) return { keptShare: null, furtherLinks: null, chanceSums: null, mostFurtherLinks: 0 };
  const { nodeCount, offsets } = graph;
  const periods = meanPeriods(process.disease);
  const furtherLinks = new Float64Array(3 * nodeCount);
  const sums = transmissibilities(process);
  let most = 0;
  for (let node = 0; node < nodeCount; node++) {
    const mean = smoothing.twoStep[node] + smoothing.random[node];
    // Fewer than one infection in a thousand would have more.
    const room = mean > 0 ? Math.ceil(8 * mean) + 8 : 0;
    furtherLinks.set([mean / periods[node], room, smoothing.random[node] / mean], 3 * node);
    most += room;
    for (let slot = offsets[node] + 1; slot < offsets[node + 1]; slot++) sums[slot] += sums[slot - 1];
  }
  const chanceSums = new Float64Array(slots).map((slot) => sums[slot]);
  return { keptShare: smoothing.keptShare, furtherLinks, chanceSums, mostFurtherLinks: most };
}

function cumulative(chances: readonly number[]): Float64Array {
  const sums = Float64Array.from(chances);
  for (let at = 1; at < sums.length; at++) sums[at] += sums[at - 1];
  return sums.fill(1, -1);
}

/** For kernels/lib/plans.ts. */
export function planInputs(process: OutbreakProcess) {
  const largest = largestHarm(process);
  return {
    masks: zeros(4 * (itemCountOf(process) + 1)),
    wholeHarms: Int32Array.from(process.disease.harms, (harm) => Math.round((harm / largest) * WHOLE_HARM)),
  };
}

/** What 1 of a kernel's whole harms is, as a share of all nodes. */
export function harmUnit(process: OutbreakProcess): number {
  return largestHarm(process) / WHOLE_HARM / process.contacts.graph.nodeCount;
}

function largestHarm({ disease }: OutbreakProcess): number {
  return disease.harms.reduce((a, b) => Math.max(a, b), 0) || 1;
}
