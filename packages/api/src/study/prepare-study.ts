// From a study file to a study that can run anywhere. All that can be refused is refused here, before any work.

import { withDrawnRates } from "@gnna/core/generate/rates.ts";
import { InputError } from "@gnna/core/input-error.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { packDataset } from "@gnna/core/network/packed-dataset.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import { networkOf, STUDY_LIMITS, type Study } from "@gnna/core/study/prepared-study.ts";
import { type InputFile, openText } from "@gnna/formats/bytes/open-text.ts";
import type { ReadRequest } from "@gnna/formats/read-options.ts";
import { formatCount } from "@gnna/report/numbers.ts";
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
  const runs = await inPart(file, () => pairUp(study));

  const prepared: Study = {
    title: study.title ?? baseName(file).replace(/(?<=.)\.[^.]*$/, ""),
    networks: [],
    experiments: [],
    notices: [],
  };
  for (const { entry, models } of runs) {
    const { name, ...source } = entry;
    let network = await inPart(`${file}, network ${name}`, () => load(source, readFile, costsFor(models)));
    const notices = [...network.notices];
    for (const model of models) {
      const expanded = await inPart(`${file}, ${model.model} on ${name}`, async () => {
        const loaded = await loadParameters(model, network, { readFile, read: source }, { sweeps: true });
        network = loaded.network;
        return expandModel(loaded.settings, name, network);
      });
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
    prepared.notices.push(...[...new Set(notices)].map((notice) => `${name}: ${notice}`));
  }
  await inPart(file, () => checkOutcomeSize(prepared));
  const slugs = distinctSlugs(prepared.experiments.map(({ name }) => name));
  return { ...prepared, experiments: prepared.experiments.map((each, at) => ({ ...each, name: slugs[at] })) };
}

async function readText({ name: file, ...content }: InputFile): Promise<string> {
  const { bytes } = await openText(content.bytes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    // No flag names a study file's own encoding.
    throw new InputError(`${file}: ${error.message.replace(/Name [^.]*--encoding.*/, "Save it as UTF-8.")}`);
  });
  if (bytes.length <= MAX_FILE_BYTES) return new TextDecoder().decode(bytes);
  throw new InputError(`${file} is over 1 MiB, too large for a study file. Is it the network itself?`);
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
  if (repeated) throw new InputError(`Two networks are called ${repeated}. Give one of them another name.`);

  const all = listOf(models).map((entry) => {
    const model: ModelEntry = { ...shared, ...(typeof entry === "string" ? { model: entry } : entry) };
    const on = [...new Set(listOf(model.networks ?? names))].map((wanted) => {
      const name = names.includes(wanted)
        ? wanted
        : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
      if (name !== undefined) return name;
      throw new InputError(`There is no network called ${wanted}. The networks are ${names.join(", ")}.`);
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
      throw new InputError(`No model runs on the network ${entry.name}. Add one, or remove it.`);
    return { entry, models };
  });
}

/** A network is read once, with one column of costs. Further node columns are checked with their models. */
function costsFor(models: readonly ModelEntry[]): ReadRequest["cost"] {
  const wanted = models.flatMap((model) => costsToRead(model, model.target ?? "nodes") ?? []);
  const ofEdges = wanted.filter(({ of }) => of === "edges");
  const other = ofEdges.find(({ column }) => column !== ofEdges[0].column);
  if (other === undefined) return ofEdges[0] ?? wanted[0];
  throw new InputError(
    `Its models take edge costs from both ${ofEdges[0].column} and ${other.column}. List the network twice, under two names.`,
  );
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
  throw new InputError(
    `The study has ${formatCount(count)} ${unit}, and the limit is ${formatCount(STUDY_LIMITS[limit])}. Split it into several files.`,
  );
}

/** Says which part of the study a refusal is about, and names keys where the message names flags. */
async function inPart<T>(part: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message
      .replace("--no-header", "header: false")
      .replace("--header", "header: true")
      .replace(/--columns ([^\s,]+),([^\s,.)]+)/, "columns: [$1, $2]")
      .replace(/(?<=[\s(])--([a-z][a-z0-9]*)(?:-([a-z])([a-z]+))?/g, (_, head, initial = "", tail = "") => {
        return `${head}${initial.toUpperCase()}${tail}:`;
      });
    throw new InputError(`${part}: ${message}`);
  }
}
