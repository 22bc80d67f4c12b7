import type { Kernel } from "../wasm/kernel.ts";

/** Candidates in one pass of a float32 kernel, and the bytes of a row that holds a value for each. */
export const LANES = 16;
export const ROW_BYTES = 64;

/** Writes a row of scores for each of the items from, from + stride, … below `to`. */
export type ScoreItems = (out: number, from: number, to: number, stride: number) => void;

type Layer<Inputs extends number[]> = (...inputs: [...Parameters<ScoreItems>, ...Inputs]) => void;

/** See kernels/ansatz.ts and kernels/lib/top-items.ts. */
export type AnsatzKernel = Kernel<{
  inputLayer(out: number, nodeCount: number, features: number, featureCount: number, weights: number): void;
  messageLayer: Layer<[terms: number, states: number, rowOfNode: number, rowOfSlot: number]>;
  weightedLayer: Layer<[terms: number, states: number, neighbors: number, weights: number, shifts: number]>;
  edgeLayer: Layer<[weights: number, states: number, sources: number, targets: number]>;
  staysBelow(
    bounds: number,
    terms: number,
    states: number,
    classCount: number,
    ownClass: number,
    degree: number,
  ): number;
  prefetch(table: number, shift: number, at: number, end: number): void;
  startPicking(): void;
  classify(scores: number, from: number, to: number, stride: number, shift: number): void;
  scorePerCost(scores: number, from: number, to: number, stride: number): void;
  affordableCount(lane: number, money: number): number;
  allFinite(lane: number): number;
  listLength(lane: number): number;
  scoreAtRank(lane: number, rank: number, length: number): number;
  completePlan(lane: number, budget: number, shift: number): number;
  clearLanes(lanes: number): void;
  lanesUnlike(flags: number): number;
}>;
