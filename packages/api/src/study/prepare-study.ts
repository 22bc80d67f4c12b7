// From a study file to a study that can run anywhere. All that can be refused is refused here, before any work.

import { withDrawnRates } from "@gnna/core/generate/rates.ts";
import { InputError, messageOf } from "@gnna/core/input-error.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { packDataset } from "@gnna/core/network/packed-dataset.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { distinctNotices, noticeFields, spell } from "@gnna/core/spelling.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import { networkOf, STUDY_LIMITS, type Study } from "@gnna/core/study/prepared-study.ts";
import { counted, type Hole, type Message, refusal, within, words } from "@gnna/core/wording.ts";
import { type InputFile, openText } from "@gnna/formats/bytes/open-text.ts";
import type { ReadRequest } from "@gnna/formats/read-options.ts";

import { costsToRead } from "../problem/costs-to-read.ts";
import { loadParameters } from "../problem/load-parameters.ts";
import { fileSource } from "../problem/source.ts";
import type { ReadFile } from "../surroundings.ts";
import { expandModel, sizeOfModel } from "./expand-study.ts";
import { distinctSlugs } from "./file-names.ts";
import { largestComponentOf } from "./largest-component.ts";
import { parseStudy } from "./parse-study.ts";
import { listOf, type ModelEntry, type NetworkEntry, type StudyFile } from "./study-file.ts";

const MAX_FILE_BYTES = 1 << 20;

type NamedEntry = NetworkEntry & { name: string };

/** Takes a study file, or its keys. `readFile` gets the paths as the study has them. */
export async function prepareStudy(given: InputFile | { keys: object }, readFile: ReadFile): Promise<Study> {
  const file = "keys" in given ? "study" : given.name;
  const study =
    "keys" in given
      ? parseStudy(JSON.stringify(given.keys), file, false)
      : parseStudy(await readText(given), file);
  const runs = await inPart({ study: file }, () => pairUp(study));

  const prepared: Study = {
    title: study.title ?? baseName(file).replace(/(?<=.)\.[^.]*$/, ""),
    networks: [],
    experiments: [],
    notices: [],
  };
  const allNotices: Message[] = [];
  for (const { entry, models } of runs) {
    const { name, ...source } = entry;
    let network = await inPart(words`${{ study: file }}, network ${{ network: name }}`, () =>
      load(source, readFile, costsFor(models)),
    );
    const notices = [...network.notices];
    for (const model of models) {
      const expanded = await inPart(
        words`${{ study: file }}, ${{ model: model.model }} on ${{ network: name }}`,
        async () => {
          const loaded = await loadParameters(model, network, { readFile, read: source }, { sweeps: true });
          network = loaded.network;
          return expandModel(loaded.settings, name, network);
        },
      );
      prepared.experiments.push(...expanded.experiments);
      notices.push(...expanded.notices);
    }
    const { graph, ids } = network;
    const packed = packDataset(network);
    const summary = { name, source, nodes: graph.nodeCount, edges: graph.edgeCount };
    prepared.networks.push({
      ...summary,
      fingerprint: hashValue([packed, ids]),
      ids: [...ids],
      packed,
      dataset: network,
    });
    allNotices.push(...distinctNotices(notices).map((notice) => within({ network: name }, notice)));
  }
  await inPart({ study: file }, () => checkOutcomeSize(prepared));
  const slugs = distinctSlugs(prepared.experiments.map(({ name }) => name));
  return {
    ...prepared,
    ...noticeFields(allNotices, "keys"),
    experiments: prepared.experiments.map((each, at) => ({ ...each, name: slugs[at] })),
  };
}

async function readText({ name: file, ...content }: InputFile): Promise<string> {
  const { bytes } = await openText(content.bytes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    // No option names a study file's own encoding.
    if (error.code !== "wrong-encoding") throw new InputError(within({ study: file }, error));
    const { line } = error.facts;
    throw new InputError({
      code: error.code,
      ...words`${{ study: file }}: ${line ? words`Line ${{ line }}` : "The text"} is not UTF-8. Save it as UTF-8.`,
    });
  });
  if (bytes.length <= MAX_FILE_BYTES) return new TextDecoder().decode(bytes);
  throw refusal`[study-too-large] ${{ file }} is over 1 MiB, too large for a study file. Is it the network itself?`;
}

/** Each network with the models that run on it. Reads no file, so a study that is too large is refused at once. */
function pairUp({ networks, models, $schema, version, title, ...shared }: StudyFile) {
  const entries = listOf(networks).map((entry): NamedEntry => {
    const keys: NetworkEntry = typeof entry === "string" ? { file: entry } : entry;
    return {
      ...keys,
      name: keys.name ?? baseName(keys.file).replace(/(?<=.)(\.[a-z]\w*){1,2}$/i, ""),
    };
  });
  checkSize("networks", "networks", entries.length);
  const names = entries.map(({ name }) => name);
  const repeated = names.find((name, at) => names.indexOf(name) < at);
  if (repeated)
    throw refusal`[repeated-network] Two networks are called ${{ repeated }}. Give one of them another name.`;

  const all = listOf(models).map((entry) => {
    const model: ModelEntry = { ...shared, ...(typeof entry === "string" ? { model: entry } : entry) };
    const on = [...new Set(listOf(model.networks ?? names))].map((wanted) => {
      const name = names.includes(wanted)
        ? wanted
        : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
      if (name !== undefined) return name;
      throw refusal`[unknown-network] There is no network called ${{ wanted }}. The networks are ${names.join(", ")}.`;
    });
    return { model, on, size: sizeOfModel(model) };
  });
  for (const unit of ["experiments", "cells"] as const) {
    checkSize(
      unit,
      unit,
      all.reduce((sum, { on, size }) => sum + on.length * size[unit], 0),
    );
  }
  return entries.map((entry) => {
    const models = all.flatMap(({ model, on }) => (on.includes(entry.name) ? [model] : []));
    if (models.length === 0)
      throw refusal`[unused-network] No model runs on the network ${{ network: entry.name }}. Add one, or remove it.`;
    return { entry, models };
  });
}

/** A network is read once, with one column of costs. Further node columns are checked with their models. */
function costsFor(models: readonly ModelEntry[]): ReadRequest["cost"] {
  const wanted = models.flatMap((model) => costsToRead(model, model.target ?? "nodes") ?? []);
  const ofEdges = wanted.filter(({ of }) => of === "edges");
  const other = ofEdges.find(({ column }) => column !== ofEdges[0].column);
  if (other === undefined) return ofEdges[0] ?? wanted[0];
  throw refusal`[conflicting-costs] Its models take edge costs from both ${{ column: ofEdges[0].column }} and
    ${{ otherColumn: other.column }}. List the network twice, under two names.`;
}

async function load(
  { file, largestComponent, drawRates, ...options }: Omit<NetworkEntry, "name">,
  readFile: ReadFile,
  cost: ReadRequest["cost"],
): Promise<Network> {
  const whole = await fileSource(readFile, file, options).network({ cost });
  const network = largestComponent ? largestComponentOf(whole) : whole;
  return drawRates ? withDrawnRates(network, { seed: DEFAULTS.seed, ...drawRates }) : network;
}

function baseName(path: string): string {
  return path.replace(/.*[\\/]/s, "");
}

function checkOutcomeSize(study: Study): void {
  let [items, points] = [0, 0];
  for (const experiment of study.experiments) {
    const { budgets, seeds, methods, surface, settings, totalCost } = experiment;
    const itemsPerCost = totalCost ? networkOf(study, experiment)[settings.target] / totalCost : 1;
    for (const budget of budgets) items += budget * itemsPerCost * seeds.length * methods.length;
    if (surface) points += surface.points * surface.points;
  }
  checkSize("planItems", "nodes and edges in its plans", items);
  checkSize("surfacePoints", "points in its loss surfaces", points);
}

function checkSize(limit: keyof typeof STUDY_LIMITS, unit: string, count: number): void {
  if (count <= STUDY_LIMITS[limit]) return;
  throw refusal`[study-too-large] The study has ${counted({ count })} ${{ unit }}, and the limit is
    ${counted({ otherCount: STUDY_LIMITS[limit] })}. Split it into several files.`;
}

/** Says which part of the study a refusal is about, and spells its options as keys. */
async function inPart<T>(part: Hole, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(within(part, { ...messageOf(error), parts: [spell(error, "keys")] }));
  }
}
