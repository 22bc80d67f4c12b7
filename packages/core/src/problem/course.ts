import { z } from "zod";

const series = z.array(z.number());

/** A large outbreak infects at least this share of all nodes, beyond its first cases. */
export const LARGE_OUTBREAK = 0.1;

/** How sampled outbreaks unfold under one plan, in cases whatever the harm. */
export const courseSchema = z.strictObject({
  runs: z.int(),
  /** New cases on each day from day 0: their mean over the samples, and the 5%, 25%, 75% and 95% points. */
  daily: z.strictObject({ mean: series, p5: series, p25: series, p75: series, p95: series }),
  /** Each number of cases that occurred, ascending, with the samples that had it. Large numbers keep two digits. */
  sizes: z.array(z.tuple([z.int(), z.int()])),
  /** The samples that had a large outbreak. */
  large: z.int(),
});
export type Course = z.infer<typeof courseSchema>;

/** One plan's outbreaks beside the same outbreaks with no plan. */
export const coursesSchema = z.strictObject({
  method: z.string(),
  size: z.int(),
  withPlan: courseSchema,
  withoutPlan: courseSchema,
});
export type Courses = z.infer<typeof coursesSchema>;
