// How outbreaks unfold, with a plan and without: cases by day, their sizes, and the chance of a large one.
import { proportionOf } from "@gnna/core/numeric/estimate.ts";
import { type Course, type Courses, LARGE_OUTBREAK } from "@gnna/core/problem/course.ts";
import * as Plot from "@observablehq/plot";
import { formatCount } from "../numbers.ts";
import { roundedShare } from "../sampled-findings.ts";
import type { Series } from "../series.ts";
import { drawChart, type Figure } from "./chart.ts";
import { percentTick } from "./lines.ts";

const WITHOUT: Series = { label: "No plan", color: "#565e69", symbol: "square" };
const WITH: Series = { label: "With the plan", color: "#d55e00", symbol: "circle" };

interface Side extends Series {
  readonly course: Course;
}

interface Naming {
  /** Starts the files' names. */
  readonly prefix: string;
  readonly subtitle: string;
}

export function courseFigures(courses: Courses, nodes: number, naming: Naming): Figure[] {
  const sides = [
    { ...WITHOUT, course: courses.withoutPlan },
    { ...WITH, course: courses.withPlan },
  ];
  return [dailyFigure(sides, naming), sizeFigure(sides, naming), largeFigure(sides, nodes, naming)];
}

function dailyFigure(sides: Side[], { prefix, subtitle }: Naming): Figure {
  const days = Math.max(...sides.map(({ course }) => course.daily.mean.length));
  const marks = sides.map(({ course: { daily }, color }) => {
    const rows = Array.from({ length: days }, (_, day) => day);
    const on = (values: number[]) => (day: number) => values[day] ?? 0;
    const band = (low: number[], high: number[], fillOpacity: number) =>
      Plot.areaY(rows, { x: Plot.identity, y1: on(low), y2: on(high), fill: color, fillOpacity });
    return [
      band(daily.p5, daily.p95, 0.14),
      band(daily.p25, daily.p75, 0.24),
      Plot.line(rows, { x: Plot.identity, y: on(daily.mean), stroke: color, strokeWidth: 2.4 }),
    ];
  });
  return {
    name: `${prefix}cases-by-day`,
    caption: `Lines are means over ${formatCount(sides[0].course.runs)} outbreaks, those that die out included. On each day, the dark band holds half of them and the light band 90%.`,
    svg: drawChart({
      title: "New cases by day",
      subtitle,
      legend: sides,
      x: { label: "Days since the first cases", ticks: Math.min(8, days - 1), tickFormat: "d" },
      y: { label: "New cases", zero: true, nice: true, ticks: 6 },
      marks,
    }),
  };
}

/** Bins double in width, since most outbreaks are either tiny or large. */
function sizeFigure(sides: Side[], { prefix, subtitle }: Naming): Figure {
  const binOf = (size: number) => 32 - Math.clz32(size);
  const bins = sides.flatMap(({ course }) => course.sizes.map(([size]) => binOf(size)));
  const [first, last] = [Math.min(...bins), Math.max(...bins)];
  const domain = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const marks = sides.map(({ course: { sizes, runs }, color }, side) => {
    const shareIn = (bin: number) =>
      sizes.reduce((sum, [size, count]) => sum + (binOf(size) === bin ? count : 0), 0) / runs;
    const left = (bin: number) => bin + 0.06 + 0.44 * side;
    return Plot.rectY(domain, { x1: left, x2: (bin: number) => left(bin) + 0.44, y: shareIn, fill: color });
  });
  const edges = [...domain, last + 1].filter((_, at) => domain.length < 11 || at % 2 === 0);
  return {
    name: `${prefix}outbreak-sizes`,
    caption:
      "Each pair of bars holds the outbreaks from one tick up to the next. No cases means that all who were drawn as first cases were protected.",
    svg: drawChart({
      title: "Sizes of outbreaks",
      subtitle,
      legend: sides,
      x: {
        label: "Cases in all, log scale",
        domain: [first, last + 1],
        ticks: edges,
        tickFormat: (bin: number) => formatCount(Math.floor(2 ** (bin - 1))),
      },
      y: { label: "Share of outbreaks", tickFormat: percentTick, nice: true, ticks: 6 },
      marks,
    }),
  };
}

function largeFigure(sides: Side[], nodes: number, { prefix, subtitle }: Naming): Figure {
  const bars = sides.map(({ course: { large, runs }, ...series }) => ({
    ...series,
    ...proportionOf(large, runs),
  }));
  return {
    name: `${prefix}large-outbreak`,
    caption: `A large outbreak infects at least ${formatCount(Math.ceil(LARGE_OUTBREAK * nodes))} people beyond its first cases. Lines are 95% intervals.`,
    svg: drawChart({
      title: "Chance of a large outbreak",
      subtitle,
      marginLeft: 110,
      marginRight: 72,
      x: { label: "Share of outbreaks", domain: [0, 1], tickFormat: percentTick, ticks: 5, grid: true },
      y: {
        type: "band",
        domain: bars.map(({ label }) => label),
        label: null,
        grid: false,
        padding: 0.5,
        tickSize: 0,
      },
      marks: [
        Plot.barX(bars, { y: "label", x: "mean", fill: "color" }),
        Plot.ruleY(bars, { y: "label", x1: "low", x2: "high", strokeWidth: 1.5 }),
        Plot.text(bars, {
          y: "label",
          x: "high",
          text: ({ mean }) => roundedShare(mean),
          textAnchor: "start",
          dx: 6,
        }),
      ],
    }),
  };
}
