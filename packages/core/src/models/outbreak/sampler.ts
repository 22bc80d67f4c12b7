// The host's side of kernels/outbreak.ts: it lays a problem out, and scores plans on numbered outbreaks.

import { randomStream } from "../../numeric/random.ts";
import { perProblem } from "../../problem/per-problem.ts";
import type { Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { Kernel } from "../../wasm/kernel.ts";
import { type Contacts, contactsOf, firstRareContacts } from "./contacts.ts";
import { firstCasesOf } from "./first-cases.ts";
import wasm from "./generated/outbreak.ts";
import { harmsOf } from "./harm.ts";
import { smoothedNetworkOf } from "./smoothed-network.ts";
import { diseaseOf, hazardOf, meanPeriods, transmissibilitiesOf } from "./transmission.ts";

export type OutbreakKernel = Kernel<{
  startSample(key: number, sample: number): void;
  linksOf(node: number): number;
  endOfLinks(node: number): number;
  sumHarms(key: number, from: number, to: number, lanes: number): void;
  fillTables(): void;
  sumRunHarms(key: number, from: number, to: number, lanes: number): void;
  addEffects(key: number, from: number, mostWork: number): number;
}>;

/** The plans that one pass scores. */
export const PLANS_AT_ONCE = 32;
/** The outbreaks that kernels/lib/run-flood.ts takes in one pass. */
export const RUNS_AT_ONCE = 128;
/** The largest harm as a whole number. Smaller ones are rounded to a billionth of it. */
const WHOLE_HARM = 2 ** 30;

/** The tables of kernels/lib/chance-tables.ts end at 15 days, and most infectious periods should end before. */
const MOST_MEAN_DAYS = 14;

/** Names a series of outbreaks. Series of different names share nothing. */
export function keyOfSeries(series: string): number {
  return randomStream("outbreaks", series)();
}

/** A kernel that can draw links and flood them. `mostLinks` bounds the links of one outbreak. */
export function loadOutbreaks(
  problem: Problem,
  { offsets, contacts, weightSums, slots }: Contacts = contactsOf(problem),
): { kernel: OutbreakKernel; mostLinks: number } {
  const { graph, allowed, immune, efficacy, target } = problem;
  const { nodeCount } = graph;
  const { beta, mu, periods } = diseaseOf(problem);
  const kernel: OutbreakKernel = new Kernel(wasm);
  const scales = new Float64Array(2 * nodeCount).map((_, at) => 1 / hazardOf((at & 1 ? mu : beta)[at >> 1]));
  const mostLinks = offsets[nodeCount] + nodeCount + loadSmoothing(kernel, problem, slots);
  const queueLength = 2 ** (32 - Math.clz32(nodeCount));
  const perNode = (bytes: number) => kernel.allocate(bytes * (nodeCount + 2));
  kernel.set({
    nodeCount,
    noItem: allowed.length,
    plansHoldNodes: Number(target === "nodes"),
    offsets: kernel.copy(offsets),
    contacts: kernel.copy(contacts),
    weightSums: weightSums ? kernel.copy(weightSums) : 0,
    scales: kernel.copy(scales),
    periods: periods ? kernel.copy(cumulative(periods)) : 0,
    leaks: isLeaky(problem) ? kernel.copy(efficacy.map((share) => 1 - share)) : 0,
    immune: kernel.copy(immune),
    links: kernel.allocate(8 * mostLinks),
    linkRanges: perNode(8),
    drawn: perNode(4),
    flags: perNode(1),
    marks: perNode(4),
    queue: kernel.allocate(4 * queueLength),
    queueMask: queueLength - 1,
  });
  const first = firstCasesOf(problem);
  if ("listed" in first) {
    kernel.set({ firstList: kernel.copy(Int32Array.from(first.listed)), firstCount: first.listed.length });
  } else
    kernel.set("count" in first ? { firstCount: first.count } : { firstGap: 1 / hazardOf(first.chance) });
  return { kernel, mostLinks };
}

/** Lays out what kernels/lib/smoothing.ts expects, and returns the most further links that an outbreak can have. */
function loadSmoothing(kernel: OutbreakKernel, problem: Problem, slots: Int32Array): number {
  const smoothed = smoothedNetworkOf(problem);
  if (smoothed === undefined) return 0;
  const { nodeCount, offsets } = problem.graph;
  const periods = meanPeriods(diseaseOf(problem));
  const furtherLinks = new Float64Array(3 * nodeCount);
  const sums = transmissibilitiesOf(problem).slice();
  let most = 0;
  for (let node = 0; node < nodeCount; node++) {
    const mean = smoothed.twoStep[node] + smoothed.random[node];
    // Fewer than one infection in a thousand would have more.
    const room = mean > 0 ? Math.ceil(8 * mean) + 8 : 0;
    furtherLinks.set([mean / periods[node], room, smoothed.random[node] / mean], 3 * node);
    most += room;
    for (let slot = offsets[node] + 1; slot < offsets[node + 1]; slot++) sums[slot] += sums[slot - 1];
  }
  const chanceSums = kernel.copy(new Float64Array(slots).map((slot) => sums[slot]));
  kernel.set({ keptShare: smoothed.keptShare, furtherLinks: kernel.copy(furtherLinks), chanceSums });
  return most;
}

const isLeaky = ({ target, efficacy }: Problem): boolean =>
  target === "nodes" && efficacy.some((share) => share < 1);

/** kernels/lib/run-flood.ts knows no dose that protects in part and no smoothing, and it is slow for long infectious periods. */
function takesManyRuns(problem: Problem): boolean {
  const isLong = meanPeriods(diseaseOf(problem)).some((days) => days > MOST_MEAN_DAYS);
  return !isLong && !isLeaky(problem) && smoothedNetworkOf(problem) === undefined;
}

/** A kernel that also has what kernels/lib/run-flood.ts expects. */
function loadManyRuns(problem: Problem): OutbreakKernel {
  const contacts = contactsOf(problem, true);
  const { kernel } = loadOutbreaks(problem, contacts);
  const { nodeCount, neighbors } = problem.graph;
  const tableCount = contacts.weightSums ? neighbors.length : nodeCount;
  const perNode = (bytes: number) => kernel.allocate(bytes * (nodeCount + 16));
  kernel.set({
    runLinks: kernel.allocate(16 * neighbors.length),
    firstRare: kernel.copy(firstRareContacts(problem, contacts)),
    chanceBytes: kernel.allocate(16 * tableCount),
    dailyEscapes: kernel.allocate(8 * tableCount),
    firstRuns: perNode(16),
    exposedRuns: perNode(16),
    caseRuns: perNode(16),
    firstLinks: perNode(8),
    drawnNodes: perNode(4),
    isDrawn: perNode(1),
    pending: perNode(1),
  });
  kernel.call.fillTables();
  return kernel;
}

function cumulative(chances: readonly number[]): Float64Array {
  const sums = Float64Array.from(chances);
  for (let at = 1; at < sums.length; at++) sums[at] += sums[at - 1];
  return sums.fill(1, -1);
}

export class Sampler {
  private readonly sum: OutbreakKernel["call"]["sumHarms"];
  /** What 1 of the kernel's whole harms is, as a share of all nodes. */
  private readonly unit: number;
  private readonly laneHarms: Float64Array;
  /** For each item, the lanes whose plan holds it. */
  readonly masks: Int32Array;

  /** With `manyRuns`, a pass takes 128 outbreaks and one plan if it can, and otherwise one outbreak and all plans. */
  constructor(problem: Problem, manyRuns: boolean) {
    const byRuns = manyRuns && takesManyRuns(problem);
    const kernel = byRuns ? loadManyRuns(problem) : loadOutbreaks(problem).kernel;
    this.sum = byRuns ? kernel.call.sumRunHarms : kernel.call.sumHarms;
    const harms = harmsOf(problem);
    const largest = harms.reduce((a, b) => Math.max(a, b), 0) || 1;
    const masks = kernel.allocate(4 * (problem.allowed.length + 1));
    const wholeHarms = Int32Array.from(harms, (harm) => Math.round((harm / largest) * WHOLE_HARM));
    kernel.set({ masks, wholeHarms: kernel.copy(wholeHarms) });
    this.unit = largest / WHOLE_HARM / problem.graph.nodeCount;
    this.masks = kernel.view(Int32Array, masks, problem.allowed.length);
    this.laneHarms = kernel.view(Float64Array, kernel.get("laneHarms"), PLANS_AT_ONCE);
  }

  /** Puts each plan in a lane, and returns those lanes. */
  load(plans: readonly Plan[]): number {
    const { masks } = this;
    masks.fill(0);
    plans.forEach((plan, lane) => {
      for (const item of plan) masks[item] |= 1 << lane;
    });
    return (2 ** plans.length - 1) | 0;
  }

  /** For each lane, the harm of the cases in the samples from `from` up to `to`, as a share of all nodes. */
  sumHarms(key: number, from: number, to: number, lanes: number): Float64Array {
    this.sum(key, from, to, lanes);
    return this.laneHarms.map((harm) => harm * this.unit);
  }
}

/** For many plans on few outbreaks, as in the walk. */
export const samplerOf = perProblem((problem) => new Sampler(problem, false));
/** For few plans on many outbreaks. A series holds other outbreaks here. */
export const runSamplerOf = perProblem((problem) => new Sampler(problem, true));
