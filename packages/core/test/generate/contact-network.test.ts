import { readFileSync } from "node:fs";
import { contactNetwork } from "@gnna/core/generate/contact-network.ts";
import { meanContacts, mixingOfGroups, sumOf, syntheticMixing } from "@gnna/core/generate/mixing.ts";
import { readMixing } from "@gnna/formats/read-mixing.ts";
import { describe, expect, test } from "vitest";
import { hasRealFiles, realData } from "../../../../test/support/real-data.ts";

const file = (name, text) => ({ name, bytes: Buffer.from(text) });
const read = async (matrix, ages) => (await readMixing(file("m.csv", matrix), file("a.csv", ages))).mixing;

/** Contacts per person between bands of ages, and the share of people with none. */
function survey({ nodeCount, ends, columns }, bandOf, bands) {
  const band = [...columns.get("age")].map(bandOf);
  const people = Array.from({ length: bands }, (_, at) => band.filter((own) => own === at).length);
  const contacts = people.map(() => people.map(() => 0));
  ends.forEach((node, end) => {
    contacts[band[node]][band[ends[end ^ 1]]] += 1 / people[band[node]];
  });
  return { people, contacts, isolated: 1 - new Set(ends).size / nodeCount };
}

function expectNear(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}

describe("a contact network", () => {
  // Reciprocal, and with row sums (10, 7, 5) that are not its column sums.
  const matrix = [
    [6, 3.5, 0.5],
    [1.75, 4.5, 0.75],
    [1, 3, 1],
  ];
  const groups = [0, 20, 70].map((lowestAge, at) => ({ lowestAge, people: [200, 400, 100][at] }));
  const network = contactNetwork(mixingOfGroups(groups, matrix), { size: 100_000, seed: 1 });
  const { people, contacts, isolated } = survey(network, (age) => (age >= 20) + (age >= 70), 3);

  test("has the ages of the population, with the last group spread up to 99", () => {
    for (const at of [0, 1, 2]) expectNear(people[at], (100_000 * groups[at].people) / 700, 0.03);
    expect(new Set(network.columns.get("age")).size).toBe(100);
  });

  test("gives each age the sum of its row as its mean degree, and mixes as the matrix says", () => {
    for (const a of [0, 1, 2]) {
      expectNear(sumOf(contacts[a]), sumOf(matrix[a]), 0.04);
      for (const b of [0, 1, 2]) expectNear(contacts[a][b], matrix[a][b], 0.07);
    }
  });

  test("leaves as many people isolated as the negative binomial does", () => {
    const none = matrix.map((row, at) => (people[at] / 100_000) * (0.36 / (0.36 + sumOf(row))) ** 0.36);
    expectNear(isolated, sumOf(none), 0.02);
  });

  test("gives each person the fatality ratio of their age", () => {
    const person = network.columns.get("age").indexOf(76);
    expect(network.columns.get("ifr")[person]).toBeCloseTo(10 ** (-3.27 + 0.0524 * 76) / 100, 7);
  });

  test("never links ages that do not meet", () => {
    const apart = mixingOfGroups(groups.slice(0, 2), [
      [3, 0],
      [0, 5],
    ]);
    const { contacts } = survey(contactNetwork(apart, { size: 3000, seed: 2 }), (age) => +(age >= 20), 2);
    expect(contacts[0][1]).toBe(0);
    expect(contacts[0][0]).toBeGreaterThan(2);
  });

  test("has reciprocal synthetic mixing, in which about 28% are isolated", () => {
    const mixing = syntheticMixing();
    const total = (a, b) => mixing.population[a] * mixing.contacts[a][b];
    expect(total(8, 77)).toBeCloseTo(total(77, 8), 12);
    expect(meanContacts(mixing)).toBeCloseTo(12.6, 9);
    expectNear(survey(contactNetwork(mixing, { size: 20_000, seed: 1 }), () => 0, 1).isolated, 0.28, 0.05);
  });

  const published = ["M_overall_contact_matrix", "age_distribution"].map(
    (name) => `data/contact/United_States_country_level_${name}_85.csv`,
  );
  test.runIf(hasRealFiles(...published))("follows the published US files", async () => {
    const mixing = await read(...published.map((file) => readFileSync(realData(file))));
    expect(meanContacts(mixing)).toBeCloseTo(12.6, 1);
    const found = survey(
      contactNetwork(mixing, { size: 200_000, seed: 1 }),
      (age) => Math.floor(age / 20),
      5,
    );
    expectNear(found.isolated, 0.28, 0.03);
    for (let band = 0; band < 5; band++) {
      const population = mixing.population.map((people, age) => (Math.floor(age / 20) === band) * people);
      expectNear(sumOf(found.contacts[band]), meanContacts({ ...mixing, population }), 0.05);
    }
  });
});

describe("matrix and age files", () => {
  const MATRIX = "6.5,3,0.5\n1.5,4,0.75\n1,3,1\n";
  const AGES = "0.000,200.000\n20.000,400.000\n70.000,100.000\n";

  test.each([
    [
      "pandas labels",
      ",0,1,2\n0,6.5,3,0.5\n1,1.5,4,0.75\n2,1,3,1\n",
      ",age,n\n0,0,200\n1,20,400\n2,70,100\n",
    ],
    ["numbered columns", `0,1,2\n${MATRIX}`, `age,people\n${AGES}`],
    [
      "ranges",
      "age,0-19,20-69,70+\n0-19,6.5,3,0.5\n20-69,1.5,4,0.75\n70+,1,3,1\n",
      "0-19,200\n20-69,400\n70+,100\n",
    ],
    ["decimal commas", "6,5;3;0,5\r\n1,5;4;0,75\r\n1;3;1\r\n", "0,0;200,0\r\n20,0;400,0\r\n70,0;100,0\r\n"],
    ["semicolons and points", "6.500;3;0.5\n1.500;4;0.75\n1;3;1\n", AGES.replaceAll(",", ";")],
    ["tabs and a title", `Contacts in 2021\n\n${MATRIX.replaceAll(",", "\t")}`, `\ufeff${AGES}\n\n`],
  ])("read the same with %s", async (_, matrix, ages) => {
    expect(await read(matrix, ages)).toEqual(await read(MATRIX, AGES));
  });

  test.each([
    [AGES, MATRIX, /a\.csv: Line 1 has 3 cells/],
    ["1,2\n3,4\n", AGES, /m\.csv: The matrix has 2 rows, and the age file has 3/],
    ["1.5,2,0,4\n".repeat(4), AGES, /has 4 rows/],
    [MATRIX.replace("0.75", "-1"), AGES, /Line 2 has "-1"/],
    [MATRIX.replace(",0.75", ""), AGES, /Line 2 has 2 values/],
    [MATRIX, "0,1\n70,1\n20,1\n", /Line 3 has the age "20"/],
    [MATRIX, "0,1\n1,1\n2,1\n", /group numbers/],
    [MATRIX, "0,0\n20,0\n70,0\n", /no people/],
  ])("are refused with the cause (%#)", async (matrix, ages, message) => {
    await expect(read(matrix, ages)).rejects.toThrow(message);
  });
});
