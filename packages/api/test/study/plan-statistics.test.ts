import { ageCoverage, phiCoefficient } from "@gnna/api/study/plan-statistics.ts";
import fc from "fast-check";
import { expect, test } from "vitest";

function pearson(xs, ys) {
  const centred = (values) => values.map((value) => value - values.reduce((a, b) => a + b) / values.length);
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const [x, y] = [centred(xs), centred(ys)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

test("phi is Pearson's correlation of the two plans' flags", () => {
  const flags = fc.array(fc.constantFrom(0, 1), { minLength: 12, maxLength: 12 });
  const planOf = (values) => Int32Array.from(values.flatMap((flag, item) => (flag ? [item] : [])));
  const property = fc.property(flags, flags, (a, b) => {
    const [phi, expected] = [phiCoefficient(planOf(a), planOf(b), 12), pearson(a, b)];
    return Number.isNaN(expected) ? Number.isNaN(phi) : Math.abs(phi - expected) < 1e-12;
  });
  fc.assert(property, { seed: 1 });
});

test("coverage is by groups of 25 years, without empty groups or unknown ages", () => {
  const coverage = ageCoverage(Float64Array.of(0, 24.9, 25, 75, 104, 80, Number.NaN));
  expect(coverage(Int32Array.of(1, 4, 6))).toEqual([
    { ages: "0–24", value: 1 / 2 },
    { ages: "25–49", value: 0 },
    { ages: "75 and over", value: 1 / 3 },
  ]);
});
