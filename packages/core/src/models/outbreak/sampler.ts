// The host's side of kernels/: it lays a problem out, and scores plans on numbered outbreaks.

import { randomStream } from "../../numeric/random.ts";
import { perProblem } from "../../problem/per-problem.ts";
import type { Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { each, Kernel, zeros } from "../../wasm/kernel.ts";
import { type Contacts, contactsOf, firstRareContacts } from "./contacts.ts";
import { firstCasesOf } from "./first-cases.ts";
import floodCode, { type Boundary } from "./generated/flood.ts";
import packedFloodCode from "./generated/packed-flood.ts";
import { harmsOf } from "./harm.ts";
import { smoothedNetworkOf } from "./smoothed-network.ts";
import { diseaseOf, hazardOf, meanPeriods, transmissibilitiesOf } from "./transmission.ts";

/** The plans that one pass scores. */
export const PLANS_AT_ONCE = 32;
/** The outbreaks that kernels/lib/packed-flood.ts takes in one pass. */
export const SAMPLES_AT_ONCE = 128;
/** The largest harm as a whole number. Smaller ones are rounded to a billionth of it. */
const WHOLE_HARM = 2 ** 30;

/** The tables of kernels/lib/chance-tables.ts end at 15 days, and most infectious periods should end before. */
const MOST_MEAN_DAYS = 14;

/** Names a series of outbreaks. Series of different names share nothing. */
export function keyOfSeries(series: string): number {
  return randomStream("outbreaks", series)();
}

/** The inputs of kernels/lib/links.ts and what it imports. `mostLinks` bounds the links of one outbreak. */
export function linkInputs(
  problem: Problem,
  { offsets, contacts, weightSums, slots }: Contacts = contactsOf(problem),
) {
  const { graph, allowed, immune, efficacy, target } = problem;
  const { nodeCount } = graph;
  const { beta, mu, periods } = diseaseOf(problem);
  const { mostFurtherLinks, ...smoothing } = smoothingInputs(problem, slots);
  const mostLinks = offsets[nodeCount] + nodeCount + mostFurtherLinks;
  const first = firstCasesOf(problem);
  const inputs = {
    nodeCount,
    noItem: allowed.length,
    plansHoldNodes: target === "nodes",
    offsets,
    contacts,
    weightSums: weightSums ?? null,
    scales: new Float64Array(2 * nodeCount).map((_, at) => 1 / hazardOf((at & 1 ? mu : beta)[at >> 1])),
    periods: periods ? cumulative(periods) : null,
    leaks: isLeaky(problem) ? efficacy.map((share) => 1 - share) : null,
    immune,
    ...smoothing,
    firstList: "listed" in first ? Int32Array.from(first.listed) : null,
    firstCount: "listed" in first ? first.listed.length : "count" in first ? first.count : null,
    firstGap: "chance" in first ? 1 / hazardOf(first.chance) : null,
    links: zeros(8 * mostLinks),
    days: null,
    linkRanges: zeros(8 * (nodeCount + 1)),
    drawn: zeros(4 * nodeCount),
    flags: zeros(nodeCount),
  };
  return { inputs, mostLinks };
}

/** The inputs of kernels/lib/smoothing.ts, and the most further links that an outbreak can have. */
function smoothingInputs(problem: Problem, slots: Int32Array) {
  const smoothed = smoothedNetworkOf(problem);
  if (!smoothed) return { keptShare: null, furtherLinks: null, chanceSums: null, mostFurtherLinks: 0 };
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
  const chanceSums = new Float64Array(slots).map((slot) => sums[slot]);
  return { keptShare: smoothed.keptShare, furtherLinks, chanceSums, mostFurtherLinks: most };
}

const isLeaky = ({ target, efficacy }: Problem): boolean =>
  target === "nodes" && efficacy.some((share) => share < 1);

/** kernels/lib/packed-flood.ts knows no dose that protects in part and no smoothing, and it is slow for long infectious periods. */
function canPack(problem: Problem): boolean {
  const isLong = meanPeriods(diseaseOf(problem)).some((days) => days > MOST_MEAN_DAYS);
  return !isLong && !isLeaky(problem) && smoothedNetworkOf(problem) === undefined;
}

/** The inputs of kernels/lib/plans.ts. */
type PlanInputs = Record<"masks" | "wholeHarms", Int32Array>;

function floodKernel(problem: Problem, plans: PlanInputs) {
  const { nodeCount } = problem.graph;
  const queueLength = 2 ** (32 - Math.clz32(nodeCount));
  return new Kernel(floodCode, {
    ...linkInputs(problem).inputs,
    ...plans,
    marks: zeros(4 * nodeCount),
    queue: zeros(4 * queueLength),
    queueMask: queueLength - 1,
  });
}

function packedFloodKernel(problem: Problem, plans: PlanInputs) {
  const contacts = contactsOf(problem, true);
  const { nodeCount, neighbors } = problem.graph;
  const tableCount = contacts.weightSums ? neighbors.length : nodeCount;
  const kernel = new Kernel(packedFloodCode, {
    ...linkInputs(problem, contacts).inputs,
    ...plans,
    packedLinks: zeros(16 * neighbors.length),
    firstRare: firstRareContacts(problem, contacts),
    chanceBytes: zeros(16 * tableCount),
    dailyEscapes: zeros(8 * tableCount),
    ...each(["firstCaseIn", "exposedIn", "caseIn"], zeros(16 * nodeCount)),
    firstLinks: zeros(8 * (nodeCount + 1)),
    drawnNodes: zeros(4 * nodeCount),
    isDrawn: zeros(nodeCount),
    pending: zeros(nodeCount + 16),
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
  private readonly sum: Boundary["functions"]["sumHarms"];
  /** What 1 of the kernel's whole harms is, as a share of all nodes. */
  private readonly unit: number;
  private readonly laneHarms: Float64Array;
  /** For each item, the lanes whose plan holds it. */
  readonly masks: Int32Array;

  /** With `packed`, a pass takes 128 outbreaks and one plan if it can, and otherwise one outbreak and all plans. */
  constructor(problem: Problem, packed: boolean) {
    const harms = harmsOf(problem);
    const largest = harms.reduce((a, b) => Math.max(a, b), 0) || 1;
    const wholeHarms = Int32Array.from(harms, (harm) => Math.round((harm / largest) * WHOLE_HARM));
    const plans = { masks: new Int32Array(problem.allowed.length + 1), wholeHarms };
    const kernel = (packed && canPack(problem) ? packedFloodKernel : floodKernel)(problem, plans);
    this.sum = kernel.call.sumHarms;
    this.unit = largest / WHOLE_HARM / problem.graph.nodeCount;
    this.masks = kernel.view(Int32Array, "masks", problem.allowed.length);
    this.laneHarms = kernel.view(Float64Array, "laneHarms", PLANS_AT_ONCE);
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
export const packedSamplerOf = perProblem((problem) => new Sampler(problem, true));
