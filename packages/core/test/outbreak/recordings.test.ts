import { createProblem } from "@gnna/core/models/create-problem.ts";
import { processOf, smoothingOf, transmissibilitiesOf } from "@gnna/core/models/outbreak/process/compile.ts";
import { rowSums } from "@gnna/core/models/outbreak/process/transmission.ts";
import { edgeTable } from "@gnna/core/network/graph.ts";
import { edgeWeightsOf } from "@gnna/core/network/network.ts";
import { unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { splitTask } from "@gnna/core/study/split-recording.ts";
import { describe, expect, test } from "vitest";
import { randomEdges } from "../../../../test/support/graphs.ts";
import { growthOf, outbreak, outbreaksOf, weightedNetwork } from "./oracles.ts";
import { DAY, randomRows, recordedNetwork } from "./recordings.ts";

const NONE = new Int32Array(0);

function expectSameMean(ours, theirs) {
  const [a, b] = [ours, theirs].map((values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return {
      mean,
      variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length ** 2,
    };
  });
  expect(Math.abs(a.mean - b.mean), `${a.mean} and ${b.mean}`).toBeLessThan(
    4 * Math.sqrt(a.variance + b.variance),
  );
}

describe("smoothing", () => {
  const fitted = (partnerOf) =>
    smoothingOf(outbreak(recordedNetwork(300, randomRows(300, 4000, 1, partnerOf)), { beta: 0.01, mu: 0.5 }));

  test("there is next to none where the same people meet every day", () => {
    expect(fitted((a) => a ^ 1)?.share ?? 0).toBeLessThan(0.03);
  });

  test("it is random mixing where anybody meets anybody", () => {
    const { share, randomShare } = fitted(undefined);
    expect(share).toBeGreaterThan(0.95);
    expect(randomShare).toBeGreaterThan(0.9);
  });

  test("it goes to contacts of contacts where people keep to their class", () => {
    const { share, randomShare } = fitted((a, below) => a - (a % 20) + (((a % 20) + 1 + below(19)) % 20));
    expect(share).toBeGreaterThan(0.6);
    expect(randomShare).toBeLessThan(0.2);
  });

  test("it finds the share of meetings with strangers", () => {
    const { share } = fitted((a, below) => (below(10) < 3 ? undefined : a ^ 1));
    expect(share).toBeGreaterThan(0.28);
    expect(share).toBeLessThan(0.45);
  });

  test("sampled outbreaks match those on the dense smoothed network", () => {
    const random = randomStream("dense");
    const network = weightedNetwork(
      14,
      randomEdges(14, 30, 1).map((edge) => [...edge, 0.2 + 3 * random()]),
    );
    const problem = outbreak(network, { beta: 0.2, mu: 1, smoothing: 0.6 });
    const { nodeCount, offsets, neighbors } = problem.graph;
    const nodes = [...Array(nodeCount).keys()];
    const chances = transmissibilitiesOf(problem);
    const reach = rowSums(problem.graph, chances);
    const recorded = nodes.map((a) =>
      nodes.map((b) => {
        const at = neighbors.subarray(offsets[a], offsets[a + 1]).indexOf(b);
        return at < 0 ? 0 : chances[offsets[a] + at];
      }),
    );
    const { keptShare, twoStep, random: atRandom } = processOf(problem).contacts.smoothing;
    const dense = nodes.map((a) =>
      nodes.map((b) => {
        const twoSteps = nodes.reduce(
          (sum, j) => sum + ((recorded[a][j] * recorded[j][b]) / (reach[a] * reach[j]) || 0),
          0,
        );
        const further =
          twoStep[a] * twoSteps + (atRandom[a] * (offsets[b + 1] - offsets[b])) / offsets[nodeCount];
        return 1 - (1 - keptShare * recorded[a][b]) * Math.exp(-further);
      }),
    );

    const plan = Int32Array.of(0, 4);
    const plain = Array.from({ length: 30_000 }, () => {
      const cases = new Set([Math.floor(random() * nodeCount)].filter((node) => !plan.includes(node)));
      for (const a of cases)
        for (const b of nodes) if (!plan.includes(b) && random() < dense[a][b]) cases.add(b);
      return cases.size;
    });
    expectSameMean(
      outbreaksOf(problem, plan, 30_000).map(({ size }) => size),
      plain,
    );
  });

  test("outbreaks grow by R0 each generation, smoothed or not", () => {
    const rows = randomRows(10_000, 50_000, 1);
    const network = weightedNetwork(
      10_000,
      rows.map(([, a, b], at) => [a, b, 1 + (at % 7)]),
    );
    for (const smoothing of [0, 0.7]) {
      const problem = outbreak(network, { r0: 1.5, mu: 1, smoothing, firstCases: 5 });
      expect(growthOf(problem)).toBeCloseTo(1.5, 3);
      const outbreaks = outbreaksOf(problem, NONE, 150);
      const casesOn = (day) => outbreaks.reduce((sum, { daily }) => sum + (daily[day] ?? 0), 0);
      expect((casesOn(6) / casesOn(2)) ** (1 / 4) / 1.5).toBeCloseTo(1, 1);
    }
  });
});

describe("held-out days", () => {
  const earlier = randomRows(30, 600, 1).filter(([time]) => time < 2 * DAY);
  const laterBy = (partnerOf) => randomRows(30, 600, 2, partnerOf).filter(([time]) => time >= 2 * DAY);
  const split = (rows, settings) => {
    const problem = outbreak(recordedNetwork(30, rows), { mu: 0.5, ...settings });
    return { ids: problem.dataset.ids, graph: problem.graph, ...splitTask.run(problem, {}) };
  };
  const weightsByPair = ({ packed }, idOf) => {
    const dataset = unpackDataset(packed);
    const { sources, targets } = edgeTable(dataset.graph);
    const pairs = [...edgeWeightsOf(dataset)].map((weight, edge) => [
      [sources[edge], targets[edge]].map(idOf).sort().join(),
      weight,
    ]);
    return Object.fromEntries(pairs.filter(([, weight]) => weight > 0));
  };
  const doubledCounts = (rows) => {
    const counts = {};
    for (const key of rows.map((row) => row.slice(1).map(String).sort().join()))
      counts[key] = (counts[key] ?? 0) + 2;
    return counts;
  };

  test("each part has the rows of its own days and no others", () => {
    const later = laterBy((a) => (a === 7 ? 8 : 7));
    const { ids, items, days, ...parts } = split([...earlier, ...later], { beta: 0.05 });
    expect(days).toEqual([2, 2]);
    expect(weightsByPair(parts.earlier, (node) => ids[items[node]])).toEqual(doubledCounts(earlier));
    expect(weightsByPair(parts.later, (node) => ids[node])).toEqual(doubledCounts(later));
  });

  test("the later days change neither the earlier part's beta nor its smoothing", () => {
    const [one, other] = [undefined, (a, below) => (a + 1 + below(5)) % 30].map((partnerOf) => {
      const { packed, settings } = split([...earlier, ...laterBy(partnerOf)], { r0: 2 }).earlier;
      return { beta: settings.beta, smoothing: smoothingOf(createProblem(unpackDataset(packed), settings)) };
    });
    expect(one.beta / other.beta).toBeCloseTo(1, 4);
    expect(one.smoothing).toEqual(other.smoothing);
  });

  test("a recording of one moment has no check", () => {
    const problem = outbreak(
      recordedNetwork(3, [
        [5, 0, 1],
        [5, 1, 2],
      ]),
      { beta: 0.1, mu: 0.5 },
    );
    expect(splitTask.run(problem, {}).code).toBe("one-time");
  });
});

describe("replay", () => {
  /** Goes through every row in turn, and tosses a coin for each that joins a case to a susceptible person. */
  function eventByEvent(rows, { beta, mu, latentDays = 0 }, { open, isCut }, random) {
    const start = Math.floor(random() * 4 * DAY);
    const periods = new Map();
    // A leaky dose holds or fails once for each contact and infectious day.
    const leaks = new Map();
    const passesDose = (from, to, day) => {
      const key = `${from} ${to} ${day}`;
      if (!leaks.has(key)) leaks.set(key, random() < open[to]);
      return leaks.get(key);
    };
    const infect = (id, time) => {
      let days = 1;
      while (random() >= mu) days++;
      periods.set(id, [time + latentDays * DAY, time + (latentDays + days) * DAY]);
    };
    const first = Math.floor(random() * open.length);
    if (random() < open[first]) infect(first, start);
    for (let origin = 0; [...periods.values()].some(([, end]) => end >= origin); origin += 4 * DAY) {
      for (const [second, a, b, weight] of rows) {
        for (const [from, to] of [
          [a, b],
          [b, a],
        ]) {
          const [begin, end] = periods.get(from) ?? [];
          const isExposed =
            begin < origin + second && origin + second <= end && !periods.has(to) && !isCut(a, b);
          if (
            isExposed &&
            random() < 1 - (1 - beta) ** (4 * weight) &&
            passesDose(from, to, Math.ceil((origin + second - begin) / DAY))
          )
            infect(to, origin + second);
        }
      }
    }
    return periods.size;
  }

  test.each([
    ["no latent days", { beta: 0.05, mu: 0.5 }],
    ["a latent period", { beta: 0.1, mu: 1, latentDays: 1.5 }],
    ["cases that outlast the recording", { beta: 0.01, mu: 0.1 }],
    ["cases that outlast it many times", { beta: 0.0004, mu: 0.005 }],
    ["cut edges", { beta: 0.1, mu: 0.7, target: "edges" }],
  ])("it agrees with an event-by-event simulation: %s", (_, settings) => {
    const rows = randomRows(10, 48, 3)
      .map((row, at) => [...row, 0.5 + (at % 3)])
      .sort(([a], [b]) => a - b);
    const network = recordedNetwork(10, rows, { efficacy: (id) => (id % 2 ? 1 : 0.6) });
    const plan = Int32Array.of(0, 2, 3);
    const { sources, targets } = edgeTable(network.graph);
    const idsOf = (nodes) => nodes.map((node) => Number(network.ids[node]));
    const dosed = settings.target ? [] : idsOf([...plan]);
    const cuts = settings.target ? [...plan].map((edge) => idsOf([sources[edge], targets[edge]])) : [];
    const effects = {
      open: network.ids.map((_, id) => (dosed.includes(id) ? (id % 2 ? 0 : 0.4) : 1)),
      isCut: (a, b) => cuts.some((cut) => cut.includes(a) && cut.includes(b)),
    };
    const random = randomStream("events");
    expectSameMean(
      outbreaksOf(outbreak(network, { ...settings, replay: true }), plan, 20_000).map(({ size }) => size),
      Array.from({ length: Math.min(8000, 3e5 * settings.mu) }, () =>
        eventByEvent(rows, settings, effects, random),
      ),
    );
  });

  test("infection cannot go back in time", () => {
    const mostCases = (rows) => {
      const network = recordedNetwork(5, [...rows, [9 * DAY + 40_000, 3, 4]]);
      const firstCases = { name: "first", nodes: [network.ids.indexOf("0")] };
      const problem = outbreak(network, { beta: 1, mu: 1, firstCases, replay: true });
      return Math.max(...outbreaksOf(problem, NONE, 500).map(({ size }) => size));
    };
    expect(
      mostCases([
        [40_000, 0, 1],
        [41_000, 1, 2],
      ]),
    ).toBe(3);
    expect(
      mostCases([
        [41_000, 0, 1],
        [40_000, 1, 2],
      ]),
    ).toBe(2);
  });
});
