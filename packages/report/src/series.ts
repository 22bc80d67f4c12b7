import type * as Plot from "@observablehq/plot";
import { methodLabel } from "./wording.ts";

/** One entry of a legend. Symbols and dashes repeat what the colour says, for print in grey. */
export interface Series {
  readonly label: string;
  readonly color: string;
  readonly symbol: Plot.SymbolName;
  readonly dashes?: string;
}

// The colour-blind-safe palette of Okabe and Ito, with grey for its yellow, which is faint on white.
const SEARCH_COLORS = new Map([
  ["refined", "#d55e00"],
  ["gnna", "#0072b2"],
  ["group", "#5d3a9b"],
  ["individual", "#d55e00"],
]);
const OTHER_COLORS = ["#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#333333", "#999999"];
const OTHER_SYMBOLS = ["triangle", "diamond", "cross", "wye", "star"] as const;
/** These look the same in every report. Other baselines take the looks that are left. */
const USUAL = ["degree", "betweenness", "eigenvector", "collective-influence"];

/** Tableau's ten, and then four more that stand apart from them. */
export const GROUP_COLORS = [
  "#4e79a7",
  "#f28e2b",
  "#e15759",
  "#76b7b2",
  "#59a14f",
  "#edc948",
  "#b07aa1",
  "#ff9da7",
  "#9c755f",
  "#bab0ac",
  "#17becf",
  "#5d3a9b",
  "#b5d96a",
  "#7a1f3d",
];

export type SeriesOfMethod = (method: string) => Series;

/** Gives each method one look for a whole report. */
export function methodSeries(methods: readonly string[]): SeriesOfMethod {
  const others = [...new Set(methods)].filter(
    (method) => !SEARCH_COLORS.has(method) && !USUAL.includes(method),
  );
  const baselines = [
    ...USUAL.map((method) => (methods.includes(method) ? method : others.shift())),
    ...others,
  ];
  return (method) => {
    const label = methodLabel(method);
    const color = SEARCH_COLORS.get(method);
    if (color) return { label, color, symbol: method === "refined" ? "circle" : "square" };
    const at = baselines.indexOf(method);
    const symbol = OTHER_SYMBOLS[at % OTHER_SYMBOLS.length];
    return { label, color: OTHER_COLORS[at % OTHER_COLORS.length], symbol, dashes: "5 3" };
  };
}
