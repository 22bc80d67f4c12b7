import { type DescribedRates, describeRates } from "@gnna/api/plans/describe-rates.ts";
import { describeNetwork, type NetworkDescription } from "@gnna/core/network/describe-network.ts";
import type { Reading } from "@gnna/core/network/network.ts";
import { DAY_SECONDS } from "@gnna/core/network/recording.ts";
import { noticeFields } from "@gnna/core/spelling.ts";
import { quote } from "@gnna/core/wording.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import { sourceOf } from "../files/load-network.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { printJson, printNotices } from "../terminal/format.ts";

type Line = readonly [label: string, text: string];

const LABEL_WIDTH = 20;
const LISTED_DAYS = 31;
const EXAMPLE_MU = 0.5;

export async function inspectNetwork(path: string, flags: ReadOptions & { json?: boolean }): Promise<void> {
  const network = await sourceOf(path, readOptionsOf(flags)).network();
  printNotices(network.notices);
  const description = describeNetwork(network);
  const outbreak = describeRates(network, flags);
  if (flags.json) return printJson({ ...description, outbreak, ...noticeFields(network.notices, "flags") });
  const lines = [
    ...(network.reading ? readingLines(network.reading) : []),
    ...structureLines(description),
    ...weightLines(description),
    ...recordingLines(description),
    ...columnLines(description),
    ...thresholdLines(description),
    ...(outbreak ? [rateLine(outbreak)] : []),
  ];
  console.log(lines.map(([label, text]) => label.padEnd(LABEL_WIDTH) + text).join("\n"));
}

const short = (value: number) => String(Number(value.toPrecision(4)));

function readingLines({
  format,
  wrappings,
  encoding,
  separator,
  headerLine,
  columns,
  nodeTable,
}: Reading): Line[] {
  const lines: Line[] = [["Format", [format, ...wrappings, encoding].join(", ")]];
  if (separator) {
    lines.push([
      "Layout",
      `separator ${separator}, ${headerLine ? `header on line ${headerLine}` : "no header"}`,
    ]);
  }
  if (columns) {
    const names = columns.map(({ number, name }) => (name ? `${number} (${quote(name)})` : number));
    lines.push(["Endpoints", `columns ${names.join(" and ")}`]);
  }
  if (nodeTable)
    lines.push(["Node table", `${formatCount(nodeTable.rows)} rows, ids in ${quote(nodeTable.idColumn)}`]);
  return lines;
}

function structureLines({ nodes, edges, components, degrees }: NetworkDescription): Line[] {
  const [largest, second] = components.largest;
  const parts = [
    `${formatCount(components.count)}; the largest has ${formatCount(largest)} nodes (${formatShare(largest / nodes)})`,
    ...(second ? [`the next ${formatCount(second)}`] : []),
  ];
  const { min, median, mean, max, highest } = degrees;
  return [
    ["Nodes", `${formatCount(nodes)} (${formatCount(components.isolatedNodes)} isolated)`],
    ["Edges", formatCount(edges)],
    ["Components", parts.join(", ")],
    ["Degree", `${min} to ${formatCount(max)}, median ${median}, mean ${short(mean)}`],
    ["Highest degrees", highest.map(({ id, degree }) => `${quote(id)} ${formatCount(degree)}`).join(", ")],
  ];
}

const columnName = (name: string): string => (/^column \d+$/.test(name) ? name : quote(name));

function weightLines({ weights, reading, edges }: NetworkDescription): Line[] {
  if (!weights || edges === 0) return [];
  const { min, median, mean, max, zeros } = weights;
  const column = reading?.weight?.column;
  const range = `${short(min)} to ${short(max)}, median ${short(median)}, mean ${short(mean)}`;
  const none = zeros > 0 ? `, 0 on ${formatCount(zeros)} of the edges` : "";
  return [["Weights", `${column ? columnName(column) : "rows of each pair"}: ${range}${none}`]];
}

function recordingLines({ recording, reading }: NetworkDescription): Line[] {
  if (!recording?.contacts || !reading?.time) return [];
  const { contacts, first, last, days } = recording;
  const { column, unit } = reading.time;
  // Times of day without a date fall on the first day of 1970.
  const isDated = unit === "dates" && Math.abs(last) > 2 * DAY_SECONDS;
  const dateOf = (seconds: number): string => new Date(1000 * seconds).toISOString().replace("T", " ");
  const hours = (last - first) / 3600;
  const length = hours < 48 ? `${short(hours)} hours` : `${short(hours / 24)} days`;
  const span = isDated ? `${dateOf(first).slice(0, 16)} to ${dateOf(last).slice(0, 16)}, ${length}` : length;
  const listed = days.slice(0, LISTED_DAYS).map(({ day, first, contacts }): Line => {
    const date = isDated ? ` (${dateOf(first).slice(0, 10)})` : "";
    return ["", `day ${day + 1}${date}: ${formatCount(contacts)}`];
  });
  const more: Line[] = days.length > LISTED_DAYS ? [["", "… (--json lists them all)"]] : [];
  return [
    ["Recording", `${formatCount(contacts)} contacts, times in ${columnName(column)} (${unit})`],
    ["Span", span],
    ["Days with contacts", `${formatCount(days.length)} of ${formatCount(days[days.length - 1].day + 1)}`],
    ...listed,
    ...more,
  ];
}

function columnLines({ columns, textColumns }: NetworkDescription): Line[] {
  const numeric = columns.map(({ name, min, mean, max, missing }) => {
    if (min === undefined) return `${quote(name)}: empty`;
    const gaps = missing > 0 ? `, ${formatCount(missing)} missing` : "";
    return `${quote(name)}: ${short(min)} to ${short(max)}, mean ${short(mean)}${gaps}`;
  });
  return [...numeric, ...textColumns.map((name) => `${quote(name)}: text`)].map((text, at) => [
    at === 0 ? "Node columns" : "",
    text,
  ]);
}

function thresholdLines({ epidemicThreshold, largestEigenvalue, weights }: NetworkDescription): Line[] {
  if (epidemicThreshold === null) return [["Epidemic threshold", "none: nothing spreads without edges"]];
  // The eigenvalue knows nothing of weights.
  if (weights) return [["Epidemic threshold", "at R0 = 1. Give --r0 1 and --mu to see its beta"]];
  return [
    [
      "Epidemic threshold",
      `beta/mu = ${short(epidemicThreshold)} (1 / the largest eigenvalue, ${short(largestEigenvalue)})`,
    ],
    ["", `With --mu ${EXAMPLE_MU}, an epidemic needs --beta above ${short(EXAMPLE_MU * epidemicThreshold)}.`],
  ];
}

function rateLine({ r0, rEffective, beta, hazard }: DescribedRates): Line {
  const rate = hazard ? `hazard = ${hazard}` : beta === undefined ? "each node's beta" : `beta = ${beta}`;
  const effective =
    rEffective === undefined ? "" : `, and ${short(rEffective)} among those who are not immune`;
  return ["Outbreak", `R0 = ${short(r0)}${effective}, with ${rate}`];
}
