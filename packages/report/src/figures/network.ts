// The network with the plan marked.
import * as Plot from "@observablehq/plot";
import { formatCount } from "../numbers.ts";
import type { Link, Picture, Spot } from "../picture/picture.ts";
import { GROUP_COLORS, type Series } from "../series.ts";
import { plural } from "../wording.ts";
import { drawChart, type Figure, shorten } from "./chart.ts";
import { percentTick } from "./lines.ts";

const PLANNED: Series = { label: "In the plan", color: "#1c2026", symbol: "diamond" };
const CUT: Series = { label: "Cut", color: "#d55e00", symbol: "square" };
const PLAIN = "#8fb4cf";
/** From the least to the greatest chance of infection: ColorBrewer's yellow to red. */
const CHANCE_COLORS = ["#ffe9a8", "#fecc5c", "#fd8d3c", "#e9452a", "#a50026"];
const UNIT_AXIS = { domain: [0, 1], axis: null, grid: false, inset: 10 };
const FRAME = { height: 520, marginLeft: 8, x: UNIT_AXIS, y: UNIT_AXIS };

interface Colouring {
  readonly name: string;
  readonly by: string;
  readonly legend: Series[];
  colorOf(spot: Spot): string;
}

export function networkFigures(picture: Picture, subtitle: string): Figure[] {
  if (picture.spots.length === 0) return [];
  if (picture.kind !== "nodes") return [discFigure(picture, subtitle)];
  const colourings = [byGroup(picture), byChance(picture)].filter((each) => each !== undefined);
  const plain = { name: "network", by: "", legend: [], colorOf: () => PLAIN };
  return (colourings.length > 0 ? colourings : [plain]).map((each) => nodeFigure(picture, each, subtitle));
}

function byGroup({ groups }: Picture): Colouring | undefined {
  if (groups.length === 0 || groups.length > GROUP_COLORS.length) return undefined;
  const legend = groups.map((label, at): Series => ({ label, color: GROUP_COLORS[at], symbol: "circle" }));
  return {
    name: "network-groups",
    by: ", by group",
    legend,
    colorOf: ({ group = 0 }) => GROUP_COLORS[group],
  };
}

function byChance({ spots }: Picture): Colouring | undefined {
  const most = Math.max(...spots.map(({ chance = 0 }) => chance));
  if (most === 0) return undefined;
  const step = Number((most / CHANCE_COLORS.length).toPrecision(1));
  const last = CHANCE_COLORS.length - 1;
  const labelOf = (at: number) =>
    at === last
      ? `${percentTick(at * step)} or more`
      : `${percentTick(at * step)} to ${percentTick((at + 1) * step)}`;
  return {
    name: "network-chances",
    by: ", by chance of infection",
    legend: CHANCE_COLORS.map(
      (color, at): Series => ({ label: labelOf(at), color, symbol: "circle" }),
    ).reverse(),
    colorOf: ({ chance = 0 }) => CHANCE_COLORS[Math.min(last, Math.floor(chance / step))],
  };
}

/** One path for all, which is far smaller than a line for each. */
function lines({ spots }: Picture, links: Link[], look: Plot.LineOptions): Plot.Markish {
  const gap = { x: Number.NaN, y: Number.NaN };
  return Plot.line(
    links.flatMap(([a, b]) => [spots[a], spots[b], gap]),
    { x: "x", y: "y", ...look },
  );
}

function nodeFigure(picture: Picture, { name, by, legend, colorOf }: Colouring, subtitle: string): Figure {
  const { spots, links, cuts, omitted } = picture;
  const radius = Math.max(1.8, Math.min(7, 60 / Math.sqrt(spots.length)));
  const planned = spots.filter((spot) => spot.planned > 0);
  const place = { x: "x", y: "y", fill: colorOf } as const;
  const caption = [
    planned.length > 0 && "Nodes in the plan are diamonds with a dark edge.",
    cuts.length > 0 && "The plan's edges are orange.",
    "People who meet often lie close together.",
    omitted.links > 0 && `Not drawn: ${plural(omitted.links, "further edge")}.`,
    omitted.people > 0 && `Left out: ${plural(omitted.people, "node")} with no edge.`,
  ];
  return {
    name,
    caption: caption.filter(Boolean).join(" "),
    svg: drawChart({
      title: `The network${by}`,
      subtitle,
      ...FRAME,
      legend: [cuts.length > 0 ? CUT : PLANNED, ...legend],
      marks: [
        lines(picture, links, { stroke: "#c9ced4", strokeWidth: 0.5, strokeOpacity: 0.7 }),
        lines(picture, cuts, { stroke: CUT.color, strokeWidth: 1 }),
        Plot.dot(
          spots.filter((spot) => spot.planned === 0),
          { ...place, r: radius },
        ),
        Plot.dot(planned, {
          ...place,
          r: 1.25 * radius,
          symbol: PLANNED.symbol,
          stroke: PLANNED.color,
          strokeWidth: Math.min(1.8, radius / 2),
        }),
      ],
    }),
  };
}

/** Groups or components, each as a disc whose area is its people. */
function discFigure(picture: Picture, subtitle: string): Figure {
  const { spots, kind, groups, links, omitted } = picture;
  const largest = Math.max(...spots.map(({ people }) => people));
  const widest = kind === "groups" ? Math.min(42, 460 / spots.length) : 28;
  const radiusOf = (count: number) => (count > 0 ? Math.max(1.5, widest * Math.sqrt(count / largest)) : 0);
  // Plot would rescale a radius that comes from the data.
  const discs = (countOf: (spot: Spot) => number, fill: string) =>
    spots.map((spot) => Plot.dot([spot], { x: "x", y: "y", r: radiusOf(countOf(spot)), fill }));
  const text = ({ group, people }: Spot) =>
    group === undefined ? formatCount(people) : shorten(groups[group], 14);
  const caption =
    kind === "groups"
      ? "The network is too large to draw node by node. Each group is linked to those that it has most edges with."
      : `The network is too large to draw node by node. These are the largest components that the plan leaves. Not drawn: ${plural(omitted.people, "other node")}.`;
  return {
    name: "network",
    caption: `${caption} Areas are numbers of people.`,
    svg: drawChart({
      title: kind === "groups" ? "The network's groups" : "What the plan leaves connected",
      subtitle,
      ...FRAME,
      legend: [
        { ...CUT, label: PLANNED.label, symbol: "circle" },
        { label: "Others", color: PLAIN, symbol: "circle" },
      ],
      marks: [
        lines(picture, links, { stroke: "#aab1b9", strokeWidth: 1.5 }),
        discs(({ people }) => people, PLAIN),
        discs(({ planned }) => planned, CUT.color),
        spots.length <= 48
          ? Plot.text(spots, { x: "x", y: "y", text, dy: widest + 8, stroke: "#fff", fill: "currentColor" })
          : null,
      ],
    }),
  };
}
