// From a network and settings to a checked problem.

import { degreeOf, edgeTable, type Graph } from "../network/graph.ts";
import { edgeWeightsOf } from "../network/network.ts";
import { ANY_NUMBER } from "../problem/bounds.ts";
import {
  type ColumnSource,
  EFFICACY,
  ELIGIBLE,
  hasColumn,
  IMMUNE,
  isDerived,
  type NodeColumn,
  readColumn,
} from "../problem/columns.ts";
import type { Model, Problem, ProblemSettings } from "../problem/problem.ts";
import { readCosts } from "../problem/read-costs.ts";
import { raisedVersions } from "../run/checkpoint.ts";
import { counted, type Message, message, option, optionName, refusal, type Words } from "../wording.ts";
import { MODELS } from "./registry.ts";
import { foreignParameters, modelNamed, modelsThat, PARAMETERS, wordsFor } from "./settings.ts";

/** The columns that have a meaning to some model, and so have bounds under every model. */
const KNOWN_COLUMNS = new Map(
  MODELS.flatMap((model: Model) => model.inputs.columns({ model: model.name, target: "nodes" })).map(
    (column) => [column.name, column],
  ),
);

/** Throws an InputError when the settings do not fit the model or the network's columns. */
export function createProblem(dataset: ColumnSource, given: ProblemSettings): Problem {
  const model = modelNamed(given.model);
  const settings = checkedSettings(model, given);
  const { graph } = dataset;
  const { target } = settings;
  const contactOption =
    (settings.replay && option("replay")) ||
    ((edgeWeightsOf(dataset) && option("edgeWeight")) ?? (dataset.recording && option("timeColumn")));
  if (contactOption) requireTaken(model, contactOption, ({ inputs }) => inputs.takesContacts);
  if (settings.replay && !dataset.recording)
    throw refusal`[option-needs-another] ${option("replay")} needs the times of the contacts. Give
      ${option("timeColumn")}.`;

  const used = readModelColumns(dataset, model, settings);
  const column = (name: string) => used.get(name) ?? readColumn(dataset, columnNamed(name));
  const valuesOf = ({ name }: NodeColumn, otherwise: number) =>
    used.get(name) ?? constant(graph.nodeCount, (settings[name] as number | undefined) ?? otherwise);

  const immune = new Uint8Array(valuesOf(IMMUNE, 0));
  const allowed =
    target === "edges"
      ? edgesBetweenSusceptibles(graph, immune)
      : new Uint8Array(valuesOf(ELIGIBLE, 1)).map((eligible, node) => eligible & ~immune[node]);
  if (target === "nodes") for (const node of model.inputs.barredNodes?.(settings) ?? []) allowed[node] = 0;
  const allowedCount = allowed.reduce((count, flag) => count + flag, 0);
  const features = new Map(used);
  const problem: Problem = {
    model,
    settings,
    dataset,
    graph,
    target,
    efficacy: valuesOf(EFFICACY, 1),
    immune,
    allowed,
    allowedCount,
    ...(settings.cost !== undefined && { costs: readCosts(dataset, settings.cost, target) }),
    features,
    versions: raisedVersions({
      // Version 1 let a plan hold the edges of immune nodes.
      allowedEdges: target === "edges" && allowedCount < graph.edgeCount ? 2 : 1,
    }),
    valuesOf,
    column,
  };
  Object.assign(problem.versions, raisedVersions({ objective: model.objective.version?.(problem) }));
  for (const [name, values] of model.rankings?.features(problem) ?? []) features.set(name, values);
  for (const name of settings.features ?? []) if (!features.has(name)) features.set(name, column(name));
  return problem;
}

/** As createProblem, for settings as a user gave them: the result's settings also hold what follows from those. */
export function resolveProblem(dataset: ColumnSource, given: ProblemSettings): Problem {
  const model = modelNamed(given.model);
  const problem = createProblem(dataset, given);
  const derived = model.inputs.resolve?.(problem);
  // A result's settings hold both a parameter and what follows from it, and may be given again.
  const isChosen = (name: string) => given[name] !== undefined && given[name] !== derived?.[name];
  const clash = model.inputs.alternatives
    ?.map((group) => group.filter(isChosen))
    .find(({ length }) => length > 1);
  if (clash) throw refusal`[conflicting-options] Give ${option(clash[0])} or ${option(clash[1])}, not both.`;
  return derived ? createProblem(dataset, { ...given, ...derived }) : problem;
}

/** A person who was never recorded looks like one who meets nobody, and an epidemic model cannot tell them apart. */
export function unrecordedNotices({ model, graph, dataset, immune }: Problem): Message[] {
  if (model.words.action !== "vaccinate") return [];
  const weights = edgeWeightsOf(dataset);
  const hasContact = immune.map((flag, node) => flag | Number(!weights && degreeOf(graph, node) > 0));
  weights?.forEach((weight, edge) => {
    const { sources, targets } = edgeTable(graph);
    if (weight > 0) hasContact[sources[edge]] = hasContact[targets[edge]] = 1;
  });
  const count = hasContact.reduce((sum, flag) => sum + 1 - flag, 0);
  if (count === 0) return [];
  return [
    message`[people-without-contacts] People with no contact in the network: ${counted({ count })} of
      ${counted({ nodeCount: graph.nodeCount })}. The figures take it that they catch nothing from others and
      pass nothing on. If their contacts were only not recorded, every figure is too low, possibly many times
      over, since outbreaks that go through them are left out.`,
  ];
}

/** Names the settings and the columns that have a meaning to some model, but none here. */
export function unusedInputNotices({ model, settings, dataset, features }: Problem): Message[] {
  const unused = [...KNOWN_COLUMNS.keys()].filter(
    (name) => hasColumn(dataset, name) && !features.has(name) && name !== settings.cost,
  );
  const plans = settings.target === "nodes" ? "node plans" : "edge plans";
  const circumstance = model.words.forSettings ? `${plans} that count ${wordsFor(settings).counted}` : plans;
  const ignored = foreignParameters(model, settings);
  return [
    ...unused.map((name) =>
      name in model.inputs.parameters.shape && settings[name] !== undefined
        ? message`[column-not-used] The node column ${{ column: name }} is not used: ${{ name }} is set to
          ${{ value: settings[name] }} for every node.`
        : message`[column-not-used] The node column ${{ column: name }} is not used: it has no meaning for
          ${{ model: model.name }} with ${circumstance}.`,
    ),
    ...ignored.map(
      (name) =>
        message`[option-not-used] ${optionName(name)} is not used: it has no meaning for ${{ model: model.name }}.`,
    ),
  ];
}

/** Throws an InputError unless the model takes costs. */
export function checkTakesCosts(model: Model): void {
  requireTaken(model, option("cost"), ({ inputs }) => inputs.takesCosts);
}

function requireTaken(model: Model, what: Words, takes: (model: Model) => unknown): void {
  if (takes(model)) return;
  throw refusal`[option-not-for-model] The ${{ model: model.name }} model does not take ${what}. That is for
    ${{ owners: modelsThat(takes) }}.`;
}

/** Only what defines the problem, since these settings are part of every checkpoint's key. */
function checkedSettings(model: Model, given: ProblemSettings): ProblemSettings {
  const refused = foreignParameters(model, given).find(
    (name) => !model.inputs.ignoredParameters?.includes(name),
  );
  if (refused !== undefined)
    requireTaken(model, option(refused), ({ inputs }) => refused in inputs.parameters.shape);
  if (given.cost !== undefined) checkTakesCosts(model);
  const keys = ["model", "target", ...Object.keys(PARAMETERS), "features", "cost", "replay"];
  const entries = keys.flatMap((key) => (given[key] === undefined ? [] : [[key, given[key]]]));
  return Object.fromEntries(entries);
}

function readModelColumns(dataset: ColumnSource, model: Model, settings: ProblemSettings) {
  const wanted = model.inputs
    .columns(settings)
    .filter(({ name }) => !(name in model.inputs.parameters.shape && settings[name] !== undefined))
    .filter(({ isAboutDoses }) => settings.target === "nodes" || !isAboutDoses);
  // Derived columns come last. The order fixes which weight of the ansatz belongs to which column.
  const found = [
    ...wanted.filter(({ name }) => hasColumn(dataset, name)),
    ...wanted.filter((column) => isDerived(dataset, column)),
  ];
  const used = new Map(found.map((column) => [column.name, readColumn(dataset, column)]));
  const lacking = wanted.find(({ name, needed }) => needed && !used.has(name));
  if (lacking)
    throw refusal`[missing-parameter] The ${{ model: model.name }} model needs ${lacking.needed as Words}.`;
  return used;
}

function columnNamed(name: string): NodeColumn {
  const sources = [...KNOWN_COLUMNS.values()].map(({ derivedFrom }) => derivedFrom?.column);
  const known = KNOWN_COLUMNS.get(name) ?? sources.find((column) => column?.name === name);
  return known ?? { name, bounds: ANY_NUMBER };
}

/** Cutting an edge of an immune node changes nothing, so no plan may spend its budget there. */
function edgesBetweenSusceptibles(graph: Graph, immune: Uint8Array): Uint8Array {
  const allowed = new Uint8Array(graph.edgeCount).fill(1);
  if (!immune.includes(1)) return allowed;
  const { sources, targets } = edgeTable(graph);
  return allowed.map((_, edge) => 1 - (immune[sources[edge]] | immune[targets[edge]]));
}

function constant(length: number, value: number): Float64Array {
  const values = new Float64Array(length);
  // Untouched zeros cost no memory.
  return value === 0 ? values : values.fill(value);
}
