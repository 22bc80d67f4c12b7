import {
  barabasiAlbertGraph,
  communityGraph,
  erdosRenyiGraph,
  wattsStrogatzGraph,
} from "@gnna/core/generate/random-graphs.ts";
import { drawRates } from "@gnna/core/generate/rates.ts";
import fc from "fast-check";
import { expect, test } from "vitest";

const EXTRAS = { rewire: 0.3, communities: 2, within: 0.8 };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const edgesOf = ({ ends }) =>
  Array.from({ length: ends.length / 2 }, (_, at) => [ends[2 * at], ends[2 * at + 1]]);

function degreesOf({ nodeCount, ends }) {
  const degrees = Array(nodeCount).fill(0);
  for (const node of ends) degrees[node]++;
  return degrees;
}

test.each([erdosRenyiGraph, barabasiAlbertGraph, wattsStrogatzGraph, communityGraph])(
  "%o is simple and seeded at any density",
  (generate) => {
    const property = fc.property(
      fc.integer({ min: 1, max: 5 }),
      fc.nat(12),
      fc.nat(),
      (half, spare, seed) => {
        const settings = { ...EXTRAS, degree: 2 * half, size: 2 * half + 1 + spare, seed };
        const edges = edgesOf(generate(settings));
        expect(edges.every(([a, b]) => a >= 0 && a < b && b < settings.size)).toBe(true);
        expect(new Set(edges.map(String)).size).toBe(edges.length);
        expect(edgesOf(generate(settings))).toEqual(edges);
      },
    );
    fc.assert(property, { seed: 1 });
    const withSeed = (seed) => generate({ ...EXTRAS, size: 100, degree: 4, seed }).ends;
    expect(withSeed(1)).not.toEqual(withSeed(2));
  },
);

test("Erdős–Rényi degrees are Poisson", () => {
  const degrees = degreesOf(erdosRenyiGraph({ size: 50_000, degree: 3, seed: 1 }));
  expect(mean(degrees)).toBeCloseTo(3, 1);
  expect(mean(degrees.map((degree) => +(degree === 0)))).toBeCloseTo(Math.exp(-3), 2);
});

test("Barabási–Albert degrees have the tail m(m + 1) / k(k + 1), and any mean", () => {
  const degrees = degreesOf(barabasiAlbertGraph({ size: 50_000, degree: 6, seed: 1 }));
  for (const k of [3, 5, 10, 30]) {
    expect(mean(degrees.map((degree) => +(degree >= k))) / (12 / (k * (k + 1)))).toBeCloseTo(1, 1);
  }
  expect(edgesOf(barabasiAlbertGraph({ size: 3000, degree: 20 / 3, seed: 1 }))).toHaveLength(10_000);
});

test("Watts–Strogatz keeps every edge and rewires the share asked for", () => {
  const edges = edgesOf(wattsStrogatzGraph({ size: 20_000, degree: 6, rewire: 0.2, seed: 1 }));
  expect(edges).toHaveLength(60_000);
  expect(mean(edges.map(([a, b]) => +(Math.min(b - a, 20_000 + a - b) > 3)))).toBeCloseTo(0.2, 2);
});

test("communities hold the share of edges asked for, and some by chance", () => {
  const network = communityGraph({ size: 20_000, degree: 6, communities: 10, within: 0.8, seed: 1 });
  const community = network.columns.get("community");
  expect(mean(edgesOf(network).map(([a, b]) => +(community[a] === community[b])))).toBeCloseTo(0.82, 2);
});

test("rates are uniform, independent, and tied to ids and not to their order", () => {
  const ids = Array.from({ length: 40_000 }, (_, id) => String(id));
  const settings = { beta: 0.2, mu: 0.5, seed: 1 };
  const { beta, mu } = Object.fromEntries(drawRates(ids, settings));
  expect(mu.every((rate) => rate > 0 && rate <= 0.5)).toBe(true);
  for (const share of [0.1, 0.5, 0.9])
    expect(mean(beta.map((rate) => rate < 0.2 * share))).toBeCloseTo(share, 2);
  expect(mean(beta.map((rate, at) => rate * mu[at])) / 0.025).toBeCloseTo(1, 1);
  expect(mean(beta.map((rate, at) => rate * beta.at(at - 1))) / 0.01).toBeCloseTo(1, 1);
  expect([...drawRates(["7", "3"], settings).get("mu")]).toEqual([mu[7], mu[3]]);
  expect(drawRates(["7"], { ...settings, seed: 2 }).get("mu")[0]).not.toBe(mu[7]);
});
