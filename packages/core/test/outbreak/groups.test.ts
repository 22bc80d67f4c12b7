import { membersOf } from "@gnna/core/models/outbreak/group-rules.ts";
import { groupsOf, withGroupCodes } from "@gnna/core/network/groups.ts";
import { groupRuleOf } from "@gnna/core/problem/plan.ts";
import { simulatePlans } from "@gnna/core/study/simulate-plans.ts";
import { solveCell } from "@gnna/core/study/solve-cell.ts";
import { expect, test } from "vitest";
import { networkOf } from "../../../../test/support/graphs.ts";
import { inlineContext } from "../../../../test/support/inline-executor.ts";
import { share } from "../../../../test/support/share.ts";
import { exactObjective, smallNetwork } from "./oracles.ts";

async function inGroups(context, seed, columns, settings) {
  const plain = smallNetwork(8, seed, { columns });
  const network = { ...plain, textColumns: new Map([["role", plain.ids.map((id) => "abc"[id % 3])]]) };
  const groups = groupsOf(network, "role");
  const group = { name: groups.name, labels: groups.labels };
  return share(context, withGroupCodes(network, groups), {
    model: "outbreak",
    target: "nodes",
    beta: 0.3,
    mu: 0.5,
    group,
    ...settings,
  });
}

/** The mean of the exact objective over every plan of this size, for each rule that such plans follow. */
function exactByRule(problem, size) {
  const members = membersOf(problem);
  const plans = members
    .flatMap((nodes) => [...nodes])
    .reduce((all, node) => all.flatMap((plan) => [plan, [...plan, node]]), [[]]);
  const values = new Map();
  for (const plan of plans.filter(({ length }) => length === size)) {
    const rule = members.map((nodes) => plan.filter((node) => nodes.includes(node)).length).join();
    values.set(rule, [...(values.get(rule) ?? []), exactObjective(problem, plan)]);
  }
  return new Map([...values].map(([rule, all]) => [rule, all.reduce((a, b) => a + b) / all.length]));
}

test.each([
  ["cases", [], {}],
  ["deaths, with every column", ["ifr", "risk", "immune", "eligible", "efficacy"], { harm: "deaths" }],
])(
  "the rule is the best of all rules, and scores the mean of its plans: %s",
  async (_, columns, settings) => {
    for (let seed = 1; seed <= 2; seed++) {
      const context = inlineContext();
      const problem = await inGroups(context, seed, columns, settings);
      const cell = {
        method: "group",
        iterations: 0,
        trials: 1,
        layers: 2,
        seed: 1,
        effort: 1,
        goal: { budget: 2 },
      };
      const { doses, plan } = await solveCell(context, problem, cell);
      const exact = exactByRule(problem, 2);
      expect(exact.get(doses.join()) / Math.min(...exact.values())).toBeLessThan(1.005);
      expect(membersOf(problem).map((nodes) => plan.filter((node) => nodes.includes(node)).length)).toEqual(
        doses,
      );
      const [{ estimate }] = await simulatePlans(context, problem, [groupRuleOf(doses)], { runs: 40_000 });
      expect(Math.abs(estimate.mean - exact.get(doses.join()))).toBeLessThan(4 * estimate.standardError);
    }
  },
);

test.each([
  ["age", (id) => id, ["0–9", "10–19", "20–29", "30–39"]],
  ["ward", (id) => [10, 2, Number.NaN][id % 3], ["2", "10", "(unknown)"]],
  [
    "income",
    (id) => 100 * id + 0.5,
    Array.from({ length: 8 }, (_, at) => `${500 * at} to ${500 * at + 500}`),
  ],
])("the numbers of %s make groups in their order", (name, of, labels) => {
  expect(groupsOf(networkOf(40, [[0, 1]], { [name]: of }), name).labels).toEqual(labels);
});

test("a column that is not there is refused with those that are", () => {
  expect(() => groupsOf(networkOf(2, [[0, 1]], { age: () => 1 }), "role")).toThrow(/named role.*"age"/);
});
