// Draws Observable Plot marks as an SVG that stands alone, with its title and legend inside it.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Series } from "../series.ts";

export interface Figure {
  /** The file's name, without ".svg". */
  readonly name: string;
  readonly caption: string;
  readonly svg: string;
}

interface Chart extends Pick<Plot.PlotOptions, "x" | "y" | "height" | "marginLeft" | "marginRight"> {
  readonly title: string;
  readonly subtitle: string;
  readonly legend?: readonly Series[];
  readonly marks: Plot.Markish[];
}

const INK = "#1c2026";
export const FAINT_INK = "#565e69";

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const WIDTH = 650;
const MARGIN_TOP = 62;
const SUBTITLE_ROW = 18;
// These two leave room for the larger letters that the page sets on a phone.
const SUBTITLE_LENGTH = 72;
const LEGEND_WIDTH = 196;
const LEGEND_ROW = 20;
const { document } = parseHTML("<!doctype html><html><body></body></html>");

export function drawChart({ title, subtitle, legend = [], marks, x, y, ...size }: Chart): string {
  const { marginLeft = 80, marginRight = legend.length > 0 ? LEGEND_WIDTH : 24 } = size;
  const lines = subtitleLines(subtitle);
  const marginTop = MARGIN_TOP + SUBTITLE_ROW * (lines.length - 1);
  const height =
    Math.max(size.height ?? 400, MARGIN_TOP + LEGEND_ROW * (legend.length + 1)) + marginTop - MARGIN_TOP;
  const heading = (text: string, dy: number, look: Plot.TextOptions) =>
    Plot.text([text], { frameAnchor: "top-left", dx: 6 - marginLeft, dy: dy - marginTop, ...look });
  const axis = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;
  const svg = Plot.plot({
    document,
    width: WIDTH,
    height,
    marginTop,
    marginBottom: 46,
    marginLeft,
    marginRight,
    x: { ...axis, ...x },
    y: { ...axis, grid: true, ...y },
    marks: [
      heading(title, 8, { fontSize: 16, fontWeight: 700 }),
      ...lines.map((line, at) => heading(line, 30 + SUBTITLE_ROW * at, { fill: FAINT_INK })),
      ...marks,
      ...legend.map(legendRow),
    ],
  });

  // Plain attributes and a white ground, so that editors and dark pages show it as a browser does.
  svg.querySelector("style")?.remove();
  const attributes = {
    xmlns: SVG_NAMESPACE,
    role: "img",
    color: INK,
    "font-size": "13",
    "font-family": "Helvetica, Arial, sans-serif",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  const ground = document.createElementNS(SVG_NAMESPACE, "rect");
  for (const name of ["width", "height"]) ground.setAttribute(name, "100%");
  ground.setAttribute("fill", "#fff");
  const name = document.createElementNS(SVG_NAMESPACE, "title");
  name.textContent = `${title}. ${subtitle}`;
  svg.prepend(name, ground);
  return svg.outerHTML;
}

/** One line, or two that part at a space. */
function subtitleLines(subtitle: string): string[] {
  const space = subtitle.length > SUBTITLE_LENGTH ? subtitle.lastIndexOf(" ", SUBTITLE_LENGTH) : -1;
  const lines = space > 0 ? [subtitle.slice(0, space), subtitle.slice(space + 1)] : [subtitle];
  return lines.map((line) => shorten(line, SUBTITLE_LENGTH));
}

// Plot's own legends are HTML, which would not be part of the saved file.
function legendRow({ label, color, symbol }: Series, row: number): Plot.Markish {
  const place = { frameAnchor: "top-right", dy: 8 + LEGEND_ROW * row } as const;
  return [
    Plot.dot([0], { ...place, dx: 22, r: 4.5, fill: color, symbol }),
    Plot.text([shorten(label, 22)], { ...place, dx: 33, textAnchor: "start", lineAnchor: "middle" }),
  ];
}

export function shorten(text: string, length: number): string {
  // XML has no way to write control characters.
  const characters = [...text.replace(/\p{Cc}/gu, " ")];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}
