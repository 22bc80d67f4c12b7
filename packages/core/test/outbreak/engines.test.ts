import { effectSamplerOf } from "@gnna/core/models/outbreak/engines/effects.ts";
import { floodKernel, isWorthPacking, packedFloodKernel } from "@gnna/core/models/outbreak/engines/static.ts";
import { timedKernel, timedOutbreaks } from "@gnna/core/models/outbreak/engines/timed.ts";
import { processOf } from "@gnna/core/models/outbreak/process/compile.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { describe, expect, test } from "vitest";
import { randomEdges } from "../../../../test/support/graphs.ts";
import { randomPlan } from "../../../../test/support/random-problems.ts";
import { outbreak, sampledHarm, smallNetwork } from "./oracles.ts";
import { randomRows, recordedNetwork } from "./recordings.ts";

const NONE = new Int32Array(0);

function expectSame(a, b, label) {
  expect(Math.abs(a.mean - b.mean), label).toBeLessThanOrEqual(
    4 * Math.hypot(a.standardError, b.standardError) + 1e-9,
  );
}

/** A problem with a random choice of all that both engines can run. */
function randomCase(seed) {
  const random = randomStream("engines", seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const columns = ["beta", "ifr", "immune", "efficacy"].filter(() => random() < 0.5);
  const period = pick({ mu: 1 }, { mu: 0.3 }, { mu: 0.002 }, { infectiousDays: 4, infectiousSd: 1 }, {});
  const settings = {
    ...(!columns.includes("beta") && { beta: pick(0.3, 0.1, 1) * (period.mu ?? 0.3) }),
    ...period,
    target: pick("nodes", "nodes", "edges"),
    firstCases: pick(1, 3, "10%", { name: "one", nodes: [0] }),
    latentDays: pick(undefined, 2, 0.4),
    harm: columns.includes("ifr") ? "deaths" : "cases",
    smoothing: pick(0, 0, 0.5),
  };
  // The node that is called 2 is immune, and cannot be a listed first case.
  if (columns.includes("immune") && settings.firstCases.nodes) settings.firstCases = 2;
  const shape = {
    weighted: random() < 0.6,
    columns: Object.keys(period).length > 0 ? columns : [...columns, "mu"],
  };
  return { network: smallNetwork(pick(8, 30, 100), seed, shape), settings, random };
}

test("both engines give the same mean, wherever both can run", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { network, settings, random } = randomCase(seed);
    const problem = outbreak(network, settings);
    const plan = randomPlan(problem, 3, random);
    const kernels = [
      timedKernel,
      floodKernel,
      ...(isWorthPacking(processOf(problem)) ? [packedFloodKernel] : []),
    ];
    const [timed, ...others] = kernels.map((kernel) =>
      sampledHarm(problem, kernel, plan, settings.mu < 0.1 ? 1000 : 10_000),
    );
    for (const other of others) expectSame(timed, other, `seed ${seed}`);
  }
});

test("a replay of one day is the static process, however its contacts are cut into rows", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = randomStream("one day", seed);
    const rows = randomEdges(20, 50, seed).flatMap((pair) =>
      Array.from({ length: 1 + Math.floor(60 * random() ** 3) }, () => [
        9 * 3600 + Math.floor(8 * 3600 * random()),
        ...pair,
        random(),
      ]),
    );
    const network = recordedNetwork(20, rows, { efficacy: (id) => [0.7, 1, 0.2][id % 3] });
    const settings = { beta: 0.05, mu: [1, 0.4][seed % 2], latentDays: seed / 4, smoothing: 0 };
    const plan = Int32Array.of(0, 1, 2, 3, 5, 8);
    expectSame(
      sampledHarm(outbreak(network, { ...settings, replay: true }), timedKernel, plan, 20_000),
      sampledHarm(outbreak(network, settings), floodKernel, plan, 20_000),
      `seed ${seed}`,
    );
  }
});

describe("an engine refuses a process that it does not list", () => {
  const network = recordedNetwork(10, randomRows(10, 60, 1), { efficacy: () => 0.5 });
  const processWith = (settings) => processOf(outbreak(network, { beta: 0.1, mu: 0.5, ...settings }));

  test("rows in order, and what the fast path lacks", () => {
    expect(() => floodKernel(processWith({ replay: true }))).toThrow(
      "static engine cannot run a process with rows",
    );
    expect(() => effectSamplerOf(outbreak(network, { beta: 0.1, mu: 0.5, replay: true }))).toThrow(
      "with rows",
    );
    expect(() => packedFloodKernel(processWith({ smoothing: 0.5 }))).toThrow("with smoothing, leaks");
  });

  test.each([floodKernel, packedFloodKernel, timedKernel])("a field that is new to all: $name", (kernel) => {
    const plain = processWith({ smoothing: 0, target: "edges" });
    const waning = { ...plain, vaccine: { ...plain.vaccine, waningDays: 30 } };
    expect(() => kernel(plain)).not.toThrow();
    expect(() => kernel(waning)).toThrow("with waningDays");
    expect(isWorthPacking(waning)).toBe(false);
  });
});

describe("the timed engine", () => {
  const timesOf = (problem, plan, count) =>
    Array.from(
      timedOutbreaks(processOf(problem), "test", count, () => plan),
      ({ nodes, times }) => new Map(Array.from(nodes, (node, at) => [node, times[at]])),
    );
  const network = recordedNetwork(40, randomRows(40, 2000, 1));

  test.each([false, true])("gives every plan the same outbreaks, with replay %s", (replay) => {
    const problem = outbreak(network, { beta: 0.006, mu: 0.3, smoothing: 0, replay });
    const [without, within] = [NONE, Int32Array.of(7)].map((plan) => timesOf(problem, plan, 500));
    const before = (cases, end) => [...cases].filter(([, time]) => time < end).sort();
    let reached = 0;
    without.forEach((cases, sample) => {
      const end = cases.get(7) ?? Infinity;
      if (cases.has(7)) reached++;
      expect(before(within[sample], end)).toEqual(before(cases, end));
      expect([...cases.values()]).toEqual([...cases.values()].sort((a, b) => a - b));
    });
    expect(reached).toBeGreaterThan(50);
  });

  test.each([1e-9, 1e-3, 1])("ends when cases are infectious for ever, at beta %d", (beta) => {
    const problem = outbreak(network, { beta, mu: 1e-12, replay: true });
    expect(
      timesOf(problem, Int32Array.of(3), 200)
        .map(({ size }) => size)
        .filter((size) => size > 0 && size < 39).length,
    ).toBeLessThan(3);
  });
});
