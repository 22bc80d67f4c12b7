// What an engine must say of itself: which processes it can run.

import { randomStream } from "../../../numeric/random.ts";
import type { Feature, OutbreakProcess } from "../process/process.ts";
import { featuresOf } from "../process/process.ts";

export interface Engine {
  readonly name: string;
  /** The fields of a process that it reads, or that cannot change what it gives. */
  readonly features: readonly Feature[];
}

/** What every process has, and what changes only how the host counts. */
export const BASIC_FEATURES = [
  "graph",
  "hazards",
  "immune",
  "firstCases",
  "mu",
  "harms",
  "target",
  "risks",
] as const;

export function unsupported({ features }: Engine, process: OutbreakProcess): Feature[] {
  return featuresOf(process).filter((feature) => !features.includes(feature));
}

export function requireSupport(engine: Engine, process: OutbreakProcess): void {
  const lacking = unsupported(engine, process);
  if (lacking.length > 0)
    throw new Error(`The ${engine.name} engine cannot run a process with ${lacking.join(", ")}.`);
}

/** Names a series of outbreaks. Series of different names share nothing. */
export function keyOfSeries(series: string): number {
  return randomStream("outbreaks", series)();
}

export function itemCountOf({ contacts: { graph }, vaccine }: OutbreakProcess): number {
  return vaccine.target === "nodes" ? graph.nodeCount : graph.edgeCount;
}
