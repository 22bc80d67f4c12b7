// What a reproduction number means, and what is said about it.

import { floodKernel } from "@gnna/core/models/outbreak/engines/static.ts";
import { processOf } from "@gnna/core/models/outbreak/process/compile.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { shareProblem } from "@gnna/core/problem/share-problem.ts";
import { spell } from "@gnna/core/spelling.ts";
import { expect, test } from "vitest";
import { completeEdges, randomEdges } from "../../../../test/support/graphs.ts";
import { inlineContext } from "../../../../test/support/inline-executor.ts";
import { growthOf, outbreak, sampledHarm, smallNetwork, weightedNetwork } from "./oracles.ts";

const NONE = new Int32Array(0);
const clique = (count, columns?) => weightedNetwork(count, completeEdges(count), columns);

async function findingsOf(network, settings) {
  const context = inlineContext();
  const problem = await shareProblem(context, outbreak(network, settings));
  return problem.model.diagnosis.of(context, problem);
}

test("no unit of weight changes a result", () => {
  const random = randomStream("units");
  const edges = randomEdges(60, 200, 1).map((edge) => [...edge, 1 + Math.floor(200 * random() ** 4)]);
  const inUnit = (unit, settings) =>
    outbreak(
      weightedNetwork(
        60,
        edges.map(([a, b, weight]) => [a, b, unit * weight]),
      ),
      { infectiousDays: 4, ...settings },
    );
  for (const settings of [{ r0: 0.5 }, { r0: 2, smoothing: 0.4 }, { r0: 5.5, infectiousSd: 1 }]) {
    const expected = sampledHarm(inUnit(1, settings), floodKernel, NONE, 2000).mean;
    for (let power = -9; power <= 9; power++) {
      const problem = inUnit(10 ** power, settings);
      expect(growthOf(problem) / settings.r0, `1e${power}`).toBeCloseTo(1, 4);
      expect(sampledHarm(problem, floodKernel, NONE, 2000).mean / expected, `1e${power}`).toBeCloseTo(1, 2);
    }
  }
});

test("a hazard stands in where no beta can say it, and can be given again", () => {
  const network = weightedNetwork(
    9,
    completeEdges(9).map((edge) => [...edge, 1e-4]),
  );
  const { settings } = outbreak(network, { r0: 3.5, mu: 1 });
  expect(settings.beta).toBeUndefined();
  expect(settings.hazard).toBeCloseTo(1e4 * Math.LN2, 1);
  expect(outbreak(network, settings).settings).toEqual(settings);
  expect(growthOf(outbreak(network, { hazard: settings.hazard, mu: 1 }))).toBeCloseTo(3.5, 4);
  expect(() => outbreak(network, { hazard: 2, beta: 0.1, mu: 1 })).toThrow("beta or hazard, not both");
});

test("R0 is that of the network with nobody immune, and the effective R that of the rest", async () => {
  // In a clique of n with one infectious day, the number is (n − 2) beta.
  const network = clique(12, { immune: (id) => Number(id < 5) });
  expect(outbreak(network, { r0: 3, mu: 1 }).settings.beta).toBeCloseTo(0.3, 6);
  expect(outbreak(network, { rEffective: 3, mu: 1 }).settings.beta).toBeCloseTo(0.6, 6);
  expect((await findingsOf(network, { r0: 3, mu: 1 })).reproduction).toEqual({ r0: 3, rEffective: 1.5 });
  expect((await findingsOf(network, { rEffective: 3, mu: 1 })).reproduction).toEqual({
    r0: 6,
    rEffective: 3,
  });
  expect((await findingsOf(clique(12), { r0: 3, mu: 1 })).reproduction).toBeUndefined();
  expect(() => outbreak(network, { r0: 3, rEffective: 2, mu: 1 })).toThrow("r0 or rEffective, not both");
});

test("smoothing keeps the effective R, not R0", () => {
  const network = smallNetwork(30, 1, { columns: ["immune"] });
  const byR0 = outbreak(network, { r0: 2, mu: 1, smoothing: 0.5 });
  const byBeta = outbreak(network, { beta: byR0.settings.beta, mu: 1, smoothing: 0.5 });
  expect(processOf(byR0).contacts.smoothing).toEqual(processOf(byBeta).contacts.smoothing);
});

test("outbreaks are said to stay small only where they do", async () => {
  const star = weightedNetwork(
    200,
    Array.from({ length: 199 }, (_, leaf) => [0, leaf + 1]),
  );
  expect((await findingsOf(star, { beta: 1, mu: 1 })).notices.map((each) => spell(each, "flags"))).toEqual([
    expect.stringMatching(/^R0 is 0, yet with no plan 100% of outbreaks reach 10% of the people/),
  ]);
  expect((await findingsOf(star, { beta: 0.01, mu: 1 })).notices.map((each) => spell(each, "flags"))).toEqual(
    ["R0 is 0, which is below 1: outbreaks stay small even with no plan."],
  );
});
