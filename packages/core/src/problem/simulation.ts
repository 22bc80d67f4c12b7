import { z } from "zod";
import { LEAST_BATCHES } from "../numeric/estimate.ts";
import { numberSchema, wholeNumbers } from "./bounds.ts";

/** The most steps or samples that one simulation may take. */
export const MOST_SAMPLES = 10_000_000;

/** The defaults of 20,000 are the paper's. */
const count = (least: number) => numberSchema(wholeNumbers(least, MOST_SAMPLES)).default(20_000);

/** A process either ends, and is sampled many times, or goes on for ever, and is averaged over time. */
export const simulationSettingsSchema = z.strictObject({
  seed: z.int().default(1).describe("Plans that are simulated with one seed share their random draws"),
  runs: count(LEAST_BATCHES).describe("Simulated outbreaks"),
  relaxationSteps: count(0).describe("Steps before sampling starts"),
  samplingSteps: count(LEAST_BATCHES).describe("Steps that are averaged"),
  replicas: numberSchema(wholeNumbers(1, 1000)).default(1).describe("Independent trajectories"),
});
export type SimulationSettings = z.output<typeof simulationSettingsSchema>;

/** What a simulation of one plan measured. */
export const samplesSchema = z.object({
  /** The mean of each batch of samples, as a share of all nodes. */
  batches: z.array(z.number()),
  /** The share of samples that died out early. */
  earlyExtinction: z.number().optional(),
});
export type Samples = z.infer<typeof samplesSchema>;
