// How outbreaks unfold under a plan: their cases by day, their sizes, and who falls ill.
import { z } from "zod";
import { DAY_SECONDS } from "../../network/recording.ts";
import { randomStream } from "../../numeric/random.ts";
import type { Course } from "../../problem/course.ts";
import { courseSchema, LARGE_OUTBREAK } from "../../problem/course.ts";
import { defineTask } from "../../problem/define-task.ts";
import type { Plan } from "../../problem/plan.ts";
import { allocationSchema } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Cases } from "./engines/timed.ts";
import { timedOutbreaks } from "./engines/timed.ts";
import { drawPlan } from "./group-rules.ts";
import { processOf } from "./process/compile.ts";

/** Outbreaks × nodes, which takes under a second. */
const WORK = 6e6;
const [LEAST_SAMPLES, MOST_SAMPLES] = [200, 4000];
/** Later cases count towards an outbreak's size, but are not drawn. */
const MOST_DAYS = 1000;

export const courseTask = defineTask({
  name: "outbreakCourse",
  version: 2,
  input: z.strictObject({ allocation: allocationSchema, seed: z.int() }),
  output: courseSchema,
  run(problem, { allocation, seed }) {
    const random = randomStream("doses", "course", seed);
    const planOf = () => drawPlan(problem, allocation, () => random);
    const outbreaks = timedOutbreaks(processOf(problem), `report/${seed}`, samplesFor(problem), planOf);
    return summarise(problem, Array.from(outbreaks, countByDay));
  },
});

function samplesFor({ graph }: Problem): number {
  return Math.min(MOST_SAMPLES, Math.max(LEAST_SAMPLES, Math.round(WORK / graph.nodeCount)));
}

export function infectionChances(problem: Problem, plan: Plan): Float64Array {
  const samples = samplesFor(problem);
  const counts = new Float64Array(problem.graph.nodeCount);
  for (const { nodes } of timedOutbreaks(processOf(problem), "picture", samples, () => plan)) {
    for (const node of nodes) counts[node]++;
  }
  return counts.map((count) => count / samples);
}

interface DailyCases {
  /** The new cases of each day, up to the last that has any. Day 0 has the first cases alone. */
  readonly daily: number[];
  readonly size: number;
}

export function countByDay({ times }: Cases): DailyCases {
  const daily: number[] = [];
  for (const time of times) {
    const day = Math.ceil((time - times[0]) / DAY_SECONDS);
    while (daily.length <= Math.min(day, MOST_DAYS - 1)) daily.push(0);
    if (day < MOST_DAYS) daily[day]++;
  }
  return { daily, size: times.length };
}

function summarise({ graph }: Problem, outbreaks: DailyCases[]): Course {
  const samples = outbreaks.length;
  // The few longest outbreaks would stretch the axis for nothing.
  const lengths = Int32Array.from(outbreaks, ({ daily }) => daily.length).sort();
  const byDay = Array.from({ length: lengths[Math.floor(0.99 * samples)] + 1 }, (_, day) =>
    Int32Array.from(outbreaks, ({ daily }) => daily[day] ?? 0).sort(),
  );
  const quantile = (share: number) => byDay.map((cases) => cases[Math.floor(share * samples)]);
  const mean = byDay.map((cases) =>
    Number((cases.reduce((sum, count) => sum + count, 0) / samples).toPrecision(4)),
  );

  const sizes = new Map<number, number>();
  for (const { size } of outbreaks) {
    const rounded = Math.min(graph.nodeCount, Number(size.toPrecision(2)));
    sizes.set(rounded, (sizes.get(rounded) ?? 0) + 1);
  }
  const isLarge = ({ size, daily }: DailyCases) => size - (daily[0] ?? 0) >= LARGE_OUTBREAK * graph.nodeCount;
  return {
    runs: samples,
    daily: { mean, p5: quantile(0.05), p25: quantile(0.25), p75: quantile(0.75), p95: quantile(0.95) },
    sizes: [...sizes].sort(([a], [b]) => a - b),
    large: outbreaks.filter(isLarge).length,
  };
}
