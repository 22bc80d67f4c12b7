// The static engine, for processes in which the order of events does not matter. It draws an outbreak as a graph.

import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import floodCode from "../generated/flood.ts";
import packedFloodCode from "../generated/packed-flood.ts";
import type { OutbreakProcess } from "../process/process.ts";
import { meanPeriods } from "../process/transmission.ts";
import { contactRows, firstRareContacts } from "./contacts.ts";
import type { Engine } from "./engine.ts";
import { BASIC_FEATURES, requireSupport, unsupported } from "./engine.ts";
import { planInputs, processInputs } from "./inputs.ts";

/** Latency moves the cases in time, and changes none. */
const PLAIN = [...BASIC_FEATURES, "weights", "periods", "latentDays"] as const;

export const STATIC: Engine = { name: "static", features: [...PLAIN, "leaks", "smoothing"] };
/** Its fast path, which takes many outbreaks in one pass. */
export const PACKED: Engine = { name: "packed", features: PLAIN };
export const SAMPLES_AT_ONCE = 128;

/** The tables of kernels/lib/chance-tables.ts end at 15 days, and most infectious periods should end before. */
const MOST_MEAN_DAYS = 14;

/** For kernels/lib/links.ts and what it imports. `mostLinks` bounds the links of one outbreak. */
export function linkInputs(process: OutbreakProcess, rows = contactRows(process)) {
  requireSupport(STATIC, process);
  const { nodeCount } = process.contacts.graph;
  const { inputs, mostFurtherLinks } = processInputs(process, rows);
  const mostLinks = rows.offsets[nodeCount] + nodeCount + mostFurtherLinks;
  const room = {
    links: zeros(8 * mostLinks),
    linkRanges: zeros(8 * (nodeCount + 1)),
    drawn: zeros(4 * nodeCount),
  };
  return { inputs: { ...inputs, ...room }, mostLinks };
}

export function floodKernel(process: OutbreakProcess) {
  const { nodeCount } = process.contacts.graph;
  const queueLength = 2 ** (32 - Math.clz32(nodeCount));
  return new Kernel(floodCode, {
    ...linkInputs(process).inputs,
    ...planInputs(process),
    marks: zeros(4 * nodeCount),
    queue: zeros(4 * queueLength),
    queueMask: queueLength - 1,
  });
}

export function isWorthPacking(process: OutbreakProcess): boolean {
  return (
    unsupported(PACKED, process).length === 0 &&
    meanPeriods(process.disease).every((days) => days <= MOST_MEAN_DAYS)
  );
}

export function packedFloodKernel(process: OutbreakProcess) {
  requireSupport(PACKED, process);
  const rows = contactRows(process, true);
  const { nodeCount, neighbors } = process.contacts.graph;
  const tableCount = rows.weightSums ? neighbors.length : nodeCount;
  const kernel = new Kernel(packedFloodCode, {
    ...linkInputs(process, rows).inputs,
    ...planInputs(process),
    packedLinks: zeros(16 * neighbors.length),
    firstRare: firstRareContacts(process, rows),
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
