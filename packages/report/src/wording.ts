// What the reports call things.

import { columnOfBaseline } from "@gnna/core/baselines/names.ts";
import { modelNamed, wordsFor } from "@gnna/core/models/settings.ts";
import type { Findings } from "@gnna/core/problem/findings.ts";
import { textOf, wordsOf } from "@gnna/core/problem/parameters.ts";
import { isSampled as isSampledModel, type ProblemSettings } from "@gnna/core/problem/problem.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import type { ModelWords } from "@gnna/core/problem/words.ts";
import { GROUP_METHOD } from "@gnna/core/study/cell.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { formatCount, formatShare, toDigits } from "./numbers.ts";

export function modelWords(settings: ProblemSettings): ModelWords {
  return wordsFor(settings);
}

/** How many nodes, or pairs of them, an objective of 1 stands for. */
export function wholeOf({ model }: ProblemSettings, { nodes }: { nodes: number }): number {
  return unitOf(modelNamed(model), nodes).whole;
}

/** Such as "(share of all nodes)", for the axis of an objective. */
export function shareOfAll({ model }: ProblemSettings): string {
  return `(share of all ${unitOf(modelNamed(model), 0).name})`;
}

/** Such as ", by the mean field", or nothing where the objective is no approximation. */
export function byApproximation(settings: ProblemSettings): string {
  const { approximation } = modelWords(settings);
  return approximation ? `, by the ${approximation}` : "";
}

/** Whether the objective is itself a mean over random outbreaks, so that no simulation stands beside it. */
export function isSampled({ model }: ProblemSettings): boolean {
  return isSampledModel(modelNamed(model));
}

/** What readers must know of the numbers. */
export function caveatOf(problems: readonly ProblemSettings[]): string {
  const approximation = problems.map((settings) => modelWords(settings).approximation).find(Boolean);
  const sentences = [
    ...(approximation ? [`Plans are searched with the ${approximation} on a fixed network.`] : []),
    ...(problems.some(isSampled) ? ["Outbreaks are scored on random draws that no search saw."] : []),
  ];
  return sentences.length > 0
    ? `${sentences.join(" ")} The numbers compare plans; they do not forecast an outbreak.`
    : "";
}

const METHOD_LABELS = new Map([
  ["refined", "Refined"],
  ["gnna", "GNNA walk"],
  ["group", "Group rule"],
  ["individual", "Individual"],
  ["applied", "Saved weights"],
  ["degree", "Degree"],
  ["strength", "Strength"],
  ["reach", "Reach"],
  ["betweenness", "Betweenness"],
  ["eigenvector", "Eigenvector"],
  ["collective-influence", "Collective influence"],
  ["adaptive-degree", "Adaptive degree"],
  ["corehd", "CoreHD"],
  ["netshield", "NetShield"],
  ["random", "Random"],
  ["ifr", "Highest IFR"],
  ["column:ifr", "Highest IFR"],
  ["column:age", "Oldest first"],
]);

/** With groups, the plan is a rule, and the method that was asked for only stands beside it. */
export function methodOf({ settings, groups }: PlanResult): string {
  return groups?.isRule ? GROUP_METHOD : settings.method;
}

export function methodLabel(method: string): string {
  return METHOD_LABELS.get(method) ?? `Highest ${columnOfBaseline(method) ?? method}`;
}

/** The subject of a sentence about a method's plan. */
export function planPhrase(method: string): string {
  if (method === "refined") return "the refined plan";
  if (method === "group") return "the group rule";
  if (method === "applied") return "the plan from saved weights";
  return method === "gnna" ? "the GNNA walk's plan" : `the plan by ${baselinePhrase(method)}`;
}

export function baselinePhrase(method: string): string {
  if (method === "random") return "random choice";
  if (method === "individual") return "the plan for individuals";
  if (method === "column:age") return "highest age";
  const label = methodLabel(method);
  // Names such as CoreHD keep their capital.
  return /^.[a-z]+[A-Z]/.test(label) ? label : label[0].toLowerCase() + label.slice(1);
}

export function actionOf(settings: ProblemSettings): string {
  if (settings.target === "edges") return "Edges cut";
  return modelWords(settings).action === "remove" ? "Nodes removed" : "Nodes vaccinated";
}

/** Such as "SIS on email (β 0.1, μ 0.5)". */
export function describeProblem(network: string, settings: ProblemSettings): string {
  const { target, features, cost } = settings;
  const words = modelWords(settings);
  const details = [
    ...describeParameters(settings),
    ...(target === "edges" ? ["cutting edges"] : []),
    ...(cost === undefined ? [] : [`costs by ${cost}`]),
    ...(features?.length ? [`seeing ${features.join(" and ")}`] : []),
  ];
  const subject = `${words.name} ${words.action === "remove" ? "" : "on "}${network}`;
  return details.length > 0 ? `${subject} (${details.join(", ")})` : subject;
}

/** Such as ["β 0.1", "μ per node"]. */
export function describeParameters(settings: ProblemSettings): string[] {
  const { parameters, alternatives = [] } = modelNamed(settings.model).inputs;
  const isReplaced = (name: string) =>
    alternatives.some(
      (group) => group.includes(name) && group.some((other) => settings[other] !== undefined),
    );
  return Object.entries(parameters.shape).flatMap(([name, schema]) => {
    const { symbol = name, whenUnset } = wordsOf(schema);
    const value = settings[name] ?? (isReplaced(name) ? undefined : whenUnset);
    return value === undefined ? [] : [`${symbol} ${textOf(value)}`];
  });
}

/** Nothing unless some people are immune. */
export function reproductionFinding({ reproduction }: Pick<Findings, "reproduction">): string[] {
  if (reproduction === undefined) return [];
  return [
    `R₀ is ${reproduction.r0} with nobody immune. Among those who are not immune, the effective R is ${reproduction.rEffective}.`,
  ];
}

/** A share of all nodes as a number of them. What the model cannot tell from nobody is shown as such. */
export function formatPeople(share: number, nodes: number): string {
  const count = share * nodes;
  return Math.abs(count) < 0.0005 ? "0" : `${count < 0 ? "−" : ""}${formatCount(Math.abs(count))}`;
}

/** The error of a mean as a number of nodes, to two digits. Equal samples leave only the rounding of their sum. */
export function formatError(error: number, mean: number, nodes: number): string {
  return error < 1e-10 * Math.abs(mean) ? "0" : toDigits(error * nodes, 2);
}

/** By how much a value lies under a reference, such as "12%". */
export function formatGain(value: number, reference: number): string {
  const percent = 100 * Math.abs(1 - value / reference);
  // Rounding must not turn "nearly all" into "all".
  if (value > 0 && value < reference && percent >= 99.5) return "over 99%";
  return `${percent < 10 ? toDigits(percent, 2) : percent.toLocaleString("en-US", { maximumFractionDigits: 0 })}%`;
}

/** Such as "with 57 of 1,133 nodes (5%)". With costs, `items` is the cost of them all. */
export function withBudget(budget: number, items: number, { target, cost }: ProblemSettings): string {
  if (cost !== undefined)
    return `at a cost of ${formatCost(budget)} out of ${formatCost(items)} (${budgetShare(budget, items)})`;
  return `with ${formatCount(budget)} of ${formatCount(items)} ${target} (${budgetShare(budget, items)})`;
}

/** Rounded so that the 11 nodes that 1% of 1,133 comes to read as 1% again. */
export function budgetShare(budget: number, items: number): string {
  const share = budget / (items || 1);
  return formatShare(Number(share < 0.005 ? share.toPrecision(2) : share.toFixed(3)));
}

/** Whole numbers in full, and others to six digits. */
export function formatCost(cost: number): string {
  return Number.isInteger(cost) ? cost.toLocaleString("en-US") : toDigits(cost, 6);
}

export function formatArea(area: number): string {
  return toDigits(area, 5);
}

export const AREA_NOTE =
  "The area is the sum, over a list, of each item's cost times the share that is left after it. Lower is better.";

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalise(sentence: string): string {
  return sentence[0].toUpperCase() + sentence.slice(1);
}
