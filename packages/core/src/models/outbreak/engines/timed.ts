// The timed engine, which runs an outbreak's events in order. This is the host's side of kernels/timed.ts.

import { edgeTable } from "../../../network/graph.ts";
import { DAY_SECONDS } from "../../../network/recording.ts";
import type { Plan } from "../../../problem/plan.ts";
import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import code from "../generated/timed.ts";
import type { DatedRows, OutbreakProcess } from "../process/process.ts";
import { CERTAIN_HAZARD } from "../process/transmission.ts";
import type { ContactRows } from "./contacts.ts";
import { contactRows } from "./contacts.ts";
import type { Engine } from "./engine.ts";
import { BASIC_FEATURES, itemCountOf, keyOfSeries, requireSupport } from "./engine.ts";
import { planInputs, processInputs } from "./inputs.ts";

export const TIMED: Engine = {
  name: "timed",
  features: [...BASIC_FEATURES, "weights", "periods", "latentDays", "leaks", "smoothing", "rows"],
};

/** Longer blocks take fewer draws, and longer searches. Found by trial on recordings. */
const BLOCK_ROWS = 64;

/** Each node's contacts as rows in order of time. */
interface Timeline extends ContactRows {
  readonly weights: Float64Array;
  readonly times?: Float64Array;
}

export function timedKernel(process: OutbreakProcess) {
  requireSupport(TIMED, process);
  const { graph, hazards, rows, smoothing } = process.contacts;
  const { nodeCount } = graph;
  const timeline = rows ? datedTimeline(process, rows) : dailyTimeline(process);
  const { offsets, weights: hazardSums } = timeline;
  for (let node = 0; node < nodeCount; node++) {
    for (let row = offsets[node]; row < offsets[node + 1]; row++) {
      const before = (row - offsets[node]) % BLOCK_ROWS === 0 ? 0 : hazardSums[row - 1];
      hazardSums[row] = before + Math.min(CERTAIN_HAZARD, hazards[node] * hazardSums[row]);
    }
  }
  const streamCount = (smoothing ? 2 : 1) * nodeCount;
  return new Kernel(code, {
    ...processInputs(process, timeline).inputs,
    ...planInputs(process),
    lapLength: (rows?.days ?? 1) * DAY_SECONDS,
    rowTimes: timeline.times ?? null,
    blockRows: BLOCK_ROWS,
    hazardSums,
    latentDays: process.disease.latentDays ?? null,
    streams: zeros(40 * streamCount),
    events: zeros(16 * (streamCount + 2)),
    isCase: zeros(nodeCount),
    cases: zeros(4 * nodeCount),
    ...each(["caseTimes", "firstLinks"], zeros(8 * nodeCount)),
  });
}

function dailyTimeline(process: OutbreakProcess): Timeline {
  const { graph, weights } = process.contacts;
  const rows = contactRows(process);
  const weightOf = (slot: number) => weights?.[edgeTable(graph).edgeOfSlot[slot]] ?? 1;
  return { ...rows, weightSums: undefined, weights: new Float64Array(rows.slots).map(weightOf) };
}

function datedTimeline({ contacts: { graph, immune }, vaccine }: OutbreakProcess, rows: DatedRows): Timeline {
  const { sources, targets } = edgeTable(graph);
  const eachRow = (visit: (source: number, target: number, row: number) => void) =>
    rows.edges.forEach((edge, row) => {
      if (immune[sources[edge]] || immune[targets[edge]] || rows.weights[row] === 0) return;
      visit(sources[edge], targets[edge], row);
      visit(targets[edge], sources[edge], row);
    });
  const offsets = new Int32Array(graph.nodeCount + 1);
  eachRow((source) => offsets[source + 1]++);
  for (let node = 0; node < graph.nodeCount; node++) offsets[node + 1] += offsets[node];
  const count = offsets[graph.nodeCount];
  const [contacts, weights, times] = [
    new Int32Array(2 * count),
    new Float64Array(count),
    new Float64Array(count),
  ];
  const next = offsets.slice();
  eachRow((source, target, row) => {
    const at = next[source]++;
    contacts[2 * at] = target;
    contacts[2 * at + 1] = vaccine.target === "nodes" ? target : rows.edges[row];
    weights[at] = rows.weights[row];
    times[at] = rows.times[row];
  });
  return { offsets, contacts, weightSums: undefined, slots: new Int32Array(0), weights, times };
}

/** An outbreak's cases in the order of their infection. The arrays hold only until the next outbreak. */
export interface Cases {
  readonly nodes: Int32Array;
  /** In seconds. */
  readonly times: Float64Array;
}

/** The first outbreaks of a series, each under the plan that `planOf` gives. */
export function* timedOutbreaks(
  process: OutbreakProcess,
  series: string,
  count: number,
  planOf: () => Plan,
): Generator<Cases> {
  const kernel = timedKernel(process);
  const masks = kernel.view(Int32Array, "masks", itemCountOf(process));
  const key = keyOfSeries(series);
  for (let sample = 0; sample < count; sample++) {
    const plan = planOf();
    for (const item of plan) masks[item] = 1;
    kernel.call.startOutbreak(key, sample, 1);
    kernel.call.runUntil(Number.POSITIVE_INFINITY);
    for (const item of plan) masks[item] = 0;
    const size = kernel.get("caseCount");
    yield {
      nodes: kernel.view(Int32Array, "cases", size),
      times: kernel.view(Float64Array, "caseTimes", size),
    };
  }
}
