import { basename, join } from "node:path";
import { contactNetwork } from "@gnna/core/generate/contact-network.ts";
import type { GeneratedNetwork } from "@gnna/core/generate/generated-network.ts";
import { syntheticMixing } from "@gnna/core/generate/mixing.ts";
import {
  barabasiAlbertGraph,
  communityGraph,
  erdosRenyiGraph,
  wattsStrogatzGraph,
} from "@gnna/core/generate/random-graphs.ts";
import { drawRates, type RateSettings } from "@gnna/core/generate/rates.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import { readMixing } from "@gnna/formats/read-mixing.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { loadFile } from "../files/load-file.ts";
import { checkOutputs, joinLines, writeOutputs } from "../files/output-files.ts";
import type { OutputFlags } from "../flags/plan-flags.ts";
import { printNotices, printOutput } from "../terminal/format.ts";

const GRAPHS = {
  "erdos-renyi": erdosRenyiGraph,
  "barabasi-albert": barabasiAlbertGraph,
  "watts-strogatz": wattsStrogatzGraph,
  communities: communityGraph,
};

/** Each kind's command sets only the flags that its generator reads. */
interface Flags extends RateSettings, OutputFlags {
  readonly kind: "contact" | keyof typeof GRAPHS;
  readonly size: number;
  readonly degree: number;
  readonly rewire: number;
  readonly communities: number;
  readonly within: number;
  readonly matrix?: string;
  readonly ages?: string;
  readonly out: string;
}

export async function generateNetwork(flags: Flags): Promise<void> {
  const { kind, out, force, json, ...settings } = flags;
  const files = {
    network: join(out, "network.txt"),
    nodes: join(out, "nodes.csv"),
    about: join(out, "about.txt"),
  };
  await checkOutputs(Object.values(files), force);
  const network = withRates(kind === "contact" ? await contactsOf(flags) : GRAPHS[kind](flags), flags);
  if (network.ends.length === 0)
    throw refusal`[no-edges] The network came out with no edges. Ask for more nodes or more contacts.`;

  const counts = countsOf(network);
  const mixing = flags.matrix === undefined ? "synthetic" : basename(flags.matrix);
  const summary = [
    `Generated ${kind} network: ${formatCount(counts.nodes)} nodes (${formatCount(counts.isolated)} isolated), ` +
      `${formatCount(counts.edges)} edges, mean degree ${formatCount(counts.meanDegree)}.`,
    ...(kind === "contact" ? [describeMixing(flags)] : []),
  ].join("\n");
  const command = Object.entries(settings).map(([name, value]) => `--${name} ${JSON.stringify(value)}`);
  writeOutputs(
    [files.about, `${summary}\nMade with: gnna generate ${kind} ${command.join(" ")}\n`],
    [files.nodes, joinLines(nodeLines(network))],
    [files.network, joinLines(edgeLines(network))],
  );
  printOutput(
    flags,
    { kind, ...counts, ...(kind === "contact" && { mixing }), seed: flags.seed, files },
    `${summary}\nUse it as: ${files.network} --nodes ${files.nodes}`,
  );
}

async function contactsOf(flags: Flags): Promise<GeneratedNetwork> {
  const { matrix, ages } = flags;
  if (matrix === undefined && ages === undefined) return contactNetwork(syntheticMixing(), flags);
  if (matrix === undefined || ages === undefined)
    throw refusal`[option-needs-another] ${option("matrix")} and ${option("ages")} go together. Give both, or
      neither for synthetic mixing.`;
  const { mixing, notices } = await readMixing(await loadFile(matrix), await loadFile(ages));
  printNotices(notices);
  return contactNetwork(mixing, flags);
}

function describeMixing({ matrix, ages }: Flags): string {
  return matrix === undefined
    ? "Ages and mixing are synthetic: they describe no real population. For a real one, give --matrix and --ages."
    : `Mixing is from ${matrix}, and ages are from ${ages}.`;
}

function withRates(network: GeneratedNetwork, settings: RateSettings): GeneratedNetwork {
  if (settings.beta === undefined && settings.mu === undefined) return network;
  const ids = Array.from({ length: network.nodeCount }, (_, node) => String(node));
  return { ...network, columns: new Map([...network.columns, ...drawRates(ids, settings)]) };
}

function* edgeLines({ ends }: GeneratedNetwork): Generator<string> {
  for (let end = 0; end < ends.length; end += 2) yield `${ends[end]} ${ends[end + 1]}`;
}

/** Every cell is a number, so none needs quoting. */
function* nodeLines({ nodeCount, columns }: GeneratedNetwork): Generator<string> {
  const values = [...columns.values()];
  yield ["id", ...columns.keys()].join();
  for (let node = 0; node < nodeCount; node++) yield [node, ...values.map((column) => column[node])].join();
}

function countsOf({ nodeCount, ends }: GeneratedNetwork) {
  const alone = new Uint8Array(nodeCount).fill(1);
  for (let end = 0; end < ends.length; end++) alone[ends[end]] = 0;
  const isolated = alone.reduce((count, flag) => count + flag, 0);
  return { nodes: nodeCount, edges: ends.length / 2, isolated, meanDegree: ends.length / nodeCount };
}
