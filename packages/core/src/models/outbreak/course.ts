// When the cases of an outbreak fall ill. A link says on which of its source's infectious days it passes, so a
// node is infected at its shortest time from the first cases, which Dijkstra's algorithm finds.

import TinyQueue from "tinyqueue";
import { z } from "zod";
import { randomStream } from "../../numeric/random.ts";
import { type Course, courseSchema, LARGE_OUTBREAK } from "../../problem/course.ts";
import { defineTask } from "../../problem/define-task.ts";
import {
  type Allocation,
  flagsOfPlan,
  type GroupRule,
  groupRuleSchema,
  isRule,
  type Plan,
  planSchema,
} from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { Kernel, zeros } from "../../wasm/kernel.ts";
import code from "./generated/links.ts";
import { drawPlan } from "./group-rules.ts";
import { outbreakSettings } from "./parameters.ts";
import { keyOfSeries, linkInputs } from "./sampler.ts";
import { reportedSeries } from "./simulation.ts";

/** Runs × nodes, which takes a second or two. */
const WORK = 6e6;
const [LEAST_RUNS, MOST_RUNS] = [200, 4000];
/** Later cases count towards an outbreak's size, but are not drawn. */
const MOST_DAYS = 1000;

export const courseTask = defineTask({
  name: "outbreakCourse",
  version: 1,
  input: z.strictObject({ allocation: z.union([planSchema, groupRuleSchema]), seed: z.int() }),
  output: courseSchema,
  run: (problem, { allocation, seed }) =>
    summarise(problem, [...timedOutbreaks(problem, allocation, reportedSeries(seed), runsFor(problem))]),
});

function runsFor({ graph }: Problem): number {
  return Math.min(MOST_RUNS, Math.max(LEAST_RUNS, Math.round(WORK / graph.nodeCount)));
}

export function infectionChances(problem: Problem, plan: Plan): Float64Array {
  const runs = runsFor(problem);
  const counts = new Float64Array(problem.graph.nodeCount);
  for (const _ of timedOutbreaks(problem, plan, "picture", runs, counts));
  return counts.map((count) => count / runs);
}

interface TimedOutbreak {
  /** The new cases of each day, up to the last that has any. */
  readonly daily: number[];
  readonly size: number;
}

/** `counts` gains 1 for a node each time that it is infected. */
export function* timedOutbreaks(
  problem: Problem,
  allocation: Allocation,
  series: string,
  runs: number,
  counts?: Float64Array,
): Generator<TimedOutbreak> {
  const { nodeCount } = problem.graph;
  const { latentDays = 0 } = outbreakSettings(problem.settings);
  const { inputs, mostLinks } = linkInputs(problem);
  const kernel = new Kernel(code, { ...inputs, days: zeros(8 * mostLinks) });
  const firstLink = kernel.get("links");
  const links = kernel.view(Int32Array, firstLink, 2 * mostLinks);
  const days = kernel.view(Int32Array, "days", 2 * mostLinks);
  const { startSample, linksOf, endOfLinks } = kernel.call;
  const key = keyOfSeries(series);
  const random = randomStream("latent days", series);
  const fixed = isRule(allocation) ? undefined : flagsOfPlan(problem, allocation);
  const nobody = new Uint8Array(nodeCount);
  const infectedInRun = new Int32Array(nodeCount).fill(-1);

  for (let run = 0; run < runs; run++) {
    const planned =
      fixed ??
      flagsOfPlan(
        problem,
        drawPlan(problem, allocation as GroupRule, () => random),
      );
    const dosed = problem.target === "nodes" ? planned : nobody;
    // An entry is a day and a node in one number, so that the earliest comes first.
    const pending = new TinyQueue<number>();
    const expose = (source: number, dayOf: (place: number) => number): void => {
      const start = (linksOf(source) - firstLink) / 4;
      for (let at = start, end = (endOfLinks(source) - firstLink) / 4; at < end; at += 2) {
        const target = links[at];
        if (planned[links[at + 1]] || infectedInRun[target] === run) continue;
        pending.push(dayOf(at + dosed[target]) * nodeCount + target);
      }
    };
    startSample(key, run);
    expose(nodeCount, () => 0);

    const daily: number[] = [];
    let size = 0;
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      const node = entry % nodeCount;
      if (infectedInRun[node] === run) continue;
      infectedInRun[node] = run;
      const day = (entry - node) / nodeCount;
      size++;
      if (counts) counts[node]++;
      while (daily.length <= Math.min(day, MOST_DAYS - 1)) daily.push(0);
      if (day < MOST_DAYS) daily[day]++;
      // A part of a day is rounded up or down at random, which keeps the mean.
      const lastLatentDay = day + Math.floor(latentDays + random());
      expose(node, (place) => Math.min(MOST_DAYS, lastLatentDay + days[place]));
    }
    yield { daily, size };
  }
}

function summarise({ graph }: Problem, outbreaks: TimedOutbreak[]): Course {
  const runs = outbreaks.length;
  // The few longest outbreaks would stretch the axis for nothing.
  const lengths = Int32Array.from(outbreaks, ({ daily }) => daily.length).sort();
  const byDay = Array.from({ length: lengths[Math.floor(0.99 * runs)] + 1 }, (_, day) =>
    Int32Array.from(outbreaks, ({ daily }) => daily[day] ?? 0).sort(),
  );
  const quantile = (share: number) => byDay.map((cases) => cases[Math.floor(share * runs)]);
  const mean = byDay.map((cases) =>
    Number((cases.reduce((sum, count) => sum + count, 0) / runs).toPrecision(4)),
  );

  const sizes = new Map<number, number>();
  for (const { size } of outbreaks) {
    const rounded = Math.min(graph.nodeCount, Number(size.toPrecision(2)));
    sizes.set(rounded, (sizes.get(rounded) ?? 0) + 1);
  }
  const isLarge = ({ size, daily }: TimedOutbreak) =>
    size - (daily[0] ?? 0) >= LARGE_OUTBREAK * graph.nodeCount;
  return {
    runs,
    daily: { mean, p5: quantile(0.05), p25: quantile(0.25), p75: quantile(0.75), p95: quantile(0.95) },
    sizes: [...sizes].sort(([a], [b]) => a - b),
    large: outbreaks.filter(isLarge).length,
  };
}
