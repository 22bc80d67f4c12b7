// The check on held-out days: its verdict in a sentence, and its table.
import { GROUP_METHOD, isSearch } from "@gnna/core/study/cell.ts";
import type { HeldOut, Rival } from "@gnna/core/study/outcome.ts";
import { lowest } from "./experiment-view.ts";
import { type Content, html, table } from "./html.ts";
import { leadOver, signOfInterval, verdictAgainst, withError } from "./sampled-findings.ts";
import { baselinePhrase, formatCost, formatPeople, methodLabel, planPhrase, plural } from "./wording.ts";

/** The first plan, and the best baseline among the others. A group rule cannot know individuals, so it meets random choice. */
function matchOf([own, ...others]: Rival[]): { own: Rival; rival: Rival; sign: number } {
  const rival = lowest(
    others.filter(({ method }) => (own.method === GROUP_METHOD ? method === "random" : !isSearch(method))),
    ({ objective }) => objective,
  );
  return { own, rival, sign: signOfInterval(rival.difference) };
}

export function heldOutFinding({ budgets, days }: HeldOut, nodes: number): string {
  const matches = budgets.map(({ plans }) => matchOf(plans));
  if (matches.length === 0) return "";
  const [{ own, rival, sign }] = matches;
  const start = `On held-out ${days[0] > 0 ? "days" : "hours"}, ${planPhrase(own.method)}`;
  if (matches.length > 1) {
    const count = (wanted: number) => matches.filter((match) => match.sign === wanted).length;
    return `${start} wins at ${count(-1)} of ${matches.length} budgets, ties at ${count(0)} and loses at ${count(1)}.`;
  }
  const verb = ["beats", "ties with", "loses to"][sign + 1];
  const figures = `${formatPeople(own.objective, nodes)} against ${formatPeople(rival.objective, nodes)}`;
  return `${start} ${verb} ${baselinePhrase(rival.method)}: ${figures}${sign === 0 ? "" : ` (${verdictAgainst(rival)})`}.`;
}

export function heldOutTable(
  { days: [earlier, later], unprotected, budgets }: HeldOut,
  nodes: number,
  heading: string,
): Content {
  const isMany = budgets.length > 1;
  const rows = budgets.flatMap(({ budget, plans: [own, ...others] }) =>
    [own, ...others.toSorted((a, b) => a.objective - b.objective)].map((plan) => [
      `${methodLabel(plan.method)}${isMany ? `, ${formatCost(budget)}` : ""}`,
      withError(plan.objective, plan.standardError, nodes),
      plan === own ? "" : leadOver(plan, nodes),
    ]),
  );
  const parts =
    earlier > 0
      ? `the first ${plural(earlier, "day")} alone, and scored on the ${plural(later, "day")} after`
      : "the first half of the contacts alone, and scored on the second half";
  return html`<p>Each plan here was made from ${parts}. With no plan: ${formatPeople(unprotected, nodes)}.</p>
${table([isMany ? "Plan, budget" : "Plan", heading, "Our lead (95% interval)"], rows)}
<p class="quiet">The intervals cover the randomness of outbreaks on these days. Other days would differ by more.</p>`;
}
