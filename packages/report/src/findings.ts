// States what a study found, whichever way it came out.

import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { isSearch } from "@gnna/core/study/cell.ts";
import { type ExperimentView, lowest, type Match } from "./experiment-view.ts";
import { heldOutFinding } from "./held-out.ts";
import { signOfInterval } from "./sampled-findings.ts";
import { targetFinding } from "./targets.ts";
import {
  baselinePhrase,
  capitalise,
  formatGain,
  formatPeople,
  isSampled,
  modelWords,
  planPhrase,
  plural,
  withBudget,
} from "./wording.ts";

/** Below 0 when the first is better, above 0 when it is worse. */
export function compareObjectives(settings: ProblemSettings, value: number, reference: number): number {
  return Math.abs(value - reference) <= modelWords(settings).resolution ? 0 : Math.sign(value - reference);
}

export interface Score {
  readonly wins: number;
  readonly losses: number;
  readonly total: number;
}

function scoreOf(signs: readonly number[]): Score {
  const count = (sign: number) => signs.filter((each) => each === sign).length;
  return { wins: count(-1), losses: count(1), total: signs.length };
}

function signOf({ settings }: ExperimentView, { own, rival }: Match): number {
  if (isSampled(settings) && own.difference) return signOfInterval(own.difference);
  return compareObjectives(settings, own.objective.mean, rival.objective.mean);
}

/** How often a method beats the best baseline. */
export function score(views: readonly ExperimentView[], method: string): Score {
  return scoreOf(views.flatMap((view) => view.matchesOf(method).map((match) => signOf(view, match))));
}

/** The same under Monte Carlo, where only a 95% interval that leaves out 0 is a win or a loss. */
export function simulatedScore(views: readonly ExperimentView[], method: string): Score {
  const differences = views
    .filter(({ settings }) => !isSampled(settings))
    .flatMap((view) => view.matchesOf(method))
    .flatMap(({ own }) => own.difference ?? []);
  return scoreOf(differences.map(signOfInterval));
}

/** What a method leaves over what the best baseline leaves, at the median budget. NaN with no match. */
export function medianRatio(views: readonly ExperimentView[], method: string): number {
  const ratioOf = (view: ExperimentView, match: Match) =>
    signOf(view, match) === 0 ? 1 : match.own.objective.mean / match.rival.objective.mean;
  const ratios = views.flatMap((view) => view.matchesOf(method).map((match) => ratioOf(view, match)));
  ratios.sort((a, b) => a - b);
  return (ratios[(ratios.length - 1) >> 1] + ratios[ratios.length >> 1]) / 2;
}

/** The match in which the search spares the most nodes. Ratios would favour budgets that leave next to nobody. */
export function bestMatch(view: ExperimentView): Match | undefined {
  const matches = view.matchesOf(view.shown[0] ?? "").filter(({ own }) => isSearch(own.method));
  return matches.length > 0
    ? lowest(matches, ({ own, rival }) => own.objective.mean - rival.objective.mean)
    : undefined;
}

export function experimentFinding(view: ExperimentView): string {
  const { heldOut } = view.outcome;
  return `${comparisonFinding(view)} ${heldOut ? heldOutFinding(heldOut, view.nodes) : ""}`.trim();
}

function comparisonFinding(view: ExperimentView): string {
  const match = bestMatch(view);
  if (match === undefined) return plainFinding(view);
  const { method } = match.own;
  const verdict = `${capitalise(planPhrase(method))} ${verdictOf(score([view], method))}`;
  return signOf(view, match) < 0 ? `${verdict}: ${exampleOf(view, match)}.` : `${verdict}.`;
}

export function studyFinding(views: readonly ExperimentView[]): string {
  if (views.length === 1) return experimentFinding(views[0]);
  const method = leadingSearch(views);
  if (method === undefined)
    return `${views[0].title}, the first of ${views.length} experiments. ${plainFinding(views[0])}`;
  const compared = views.filter((view) => view.matchesOf(method).length > 0);
  if (compared.length === 1) return `${compared[0].title}. ${experimentFinding(compared[0])}`;
  const verdict = `Across ${compared.length} experiments, ${planPhrase(method)} ${verdictOf(score(compared, method))}`;
  const median = medianRatio(compared, method);
  const lead = median < 1 ? `, with a median lead of ${formatGain(median, 1)}` : "";
  const checked = views.filter(({ outcome }) => outcome.heldOut);
  const [first] = checked.flatMap(({ outcome }) => outcome.heldOut ?? []);
  const budgets = checked.flatMap(({ outcome }) => outcome.heldOut?.budgets ?? []);
  return `${verdict}${lead}. ${first ? heldOutFinding({ ...first, budgets }, checked[0].nodes) : ""}`.trim();
}

/** Follows the finding of the same experiments, and speaks of the same plan. */
export function simulationFinding(views: readonly ExperimentView[]): string | undefined {
  const method = leadingSearch(views);
  const { wins, losses, total } = method ? simulatedScore(views, method) : scoreOf([]);
  if (total === 0) return undefined;
  const rest = [
    ...(losses > 0 ? [`behind at ${losses}`] : []),
    ...(total > wins + losses ? [`too close to call at ${total - wins - losses}`] : []),
  ];
  const others = rest.map((part) => `, ${part}`).join("");
  return `Under Monte Carlo it is ahead of the best baseline at ${wins} of ${plural(total, "budget")}${others}.`;
}

function leadingSearch(views: readonly ExperimentView[]): string | undefined {
  return ["group", "refined", "gnna"].find((method) => score(views, method).total > 0);
}

function verdictOf({ wins, losses, total }: Score): string {
  if (total === 1) return `${wins ? "beats" : losses ? "loses to" : "ties with"} the best baseline`;
  if (wins === total) return `beats every baseline at ${total === 2 ? "both" : `all ${total}`} budgets`;
  const ties = total - wins - losses;
  const rest = [...(ties > 0 ? [`ties at ${ties}`] : []), ...(losses > 0 ? [`loses at ${losses}`] : [])];
  return `beats the best baseline at ${wins} of ${total} budgets (it ${rest.join(" and ")})`;
}

function exampleOf(view: ExperimentView, { own, rival }: Match): string {
  const [ours, theirs] = [own.objective.mean, rival.objective.mean];
  const left = `${formatPeople(ours, view.whole)} ${modelWords(view.settings).counted}`;
  const other = `${formatPeople(theirs, view.whole)} by ${baselinePhrase(rival.method)}`;
  return `${withBudget(own.budget, view.items, view.settings)} it leaves ${left}, against ${other} (${formatGain(ours, theirs)} fewer)`;
}

/** For an experiment with only searches or only baselines. */
function plainFinding(view: ExperimentView): string {
  const points = view.shown.flatMap((method) => view.pointsOf(method).slice(-1));
  if (points.length === 0) return targetFinding(view) ?? "No cell gave a result.";
  const { method, budget, objective } = lowest(points, (point) => point.objective.mean);
  const { unprotected } = view.outcome;
  const left = `${formatPeople(objective.mean, view.whole)} ${modelWords(view.settings).counted}`;
  const without =
    unprotected === undefined ? "" : `, against ${formatPeople(unprotected, view.whole)} with no plan`;
  const spent = capitalise(withBudget(budget, view.items, view.settings));
  return `${spent}, ${planPhrase(method)} leaves ${left}${without}.`;
}
