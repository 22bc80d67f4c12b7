import type { Address } from "../wasm/kernel.ts";

/** Candidates in one pass of a float32 kernel, and the bytes of a row that holds a value for each. */
export const LANES = 16;
export const ROW_BYTES = 64;

/** Writes a row of scores for each of the items from, from + stride, … below `to`. */
export type ScoreItems = (out: Address, from: number, to: number, stride: number) => void;
