import { exp } from "../numeric/portable-math.ts";

/** Who meets whom, by single years of age from 0. */
export interface Mixing {
  /** How many people have each age, in any unit. */
  readonly population: readonly number[];
  /** contacts[a][b] is the mean number of contacts that one person of age a has with people of age b. */
  readonly contacts: readonly (readonly number[])[];
}

export interface AgeGroup {
  readonly lowestAge: number;
  readonly people: number;
}

const AGES = Array.from({ length: 100 }, (_, age) => age);

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function meanContacts({ population, contacts }: Mixing): number {
  return sumOf(population.map((people, age) => people * sumOf(contacts[age]))) / sumOf(population);
}

/** Spreads each group evenly over its years, the last up to 99, and divides its column so that row sums stay. */
export function mixingOfGroups(groups: readonly AgeGroup[], matrix: readonly (readonly number[])[]): Mixing {
  const years = groups.flatMap(({ lowestAge }, group) => {
    const width = (groups[group + 1]?.lowestAge ?? Math.max(AGES.length, lowestAge + 1)) - lowestAge;
    return Array.from({ length: width }, () => ({ group, width }));
  });
  const younger: number[] = Array(groups[0].lowestAge).fill(0);
  const population = [...younger, ...years.map(({ group, width }) => groups[group].people / width)];
  const rows = years.map((own) => [
    ...younger,
    ...years.map(({ group, width }) => matrix[own.group][group] / width),
  ]);
  return { population, contacts: [...younger.map(() => population.map(() => 0)), ...rows] };
}

/**
 * A made-up population with the broad shape of surveyed ones, fitted to no data: people meet their own age
 * (most of all at school), their parents and children, other workers, and anyone.
 */
export function syntheticMixing(): Mixing {
  const MEAN_CONTACTS = 12.6;
  const bell = (distance: number, width: number) => exp((-distance * distance) / (2 * width * width));
  const pupil = (age: number) => (age >= 5 && age < 20 ? 1 : 0);
  const worker = (age: number) => (age >= 20 && age < 65 ? 1 : 0);
  const affinity = (a: number, b: number) =>
    1 +
    4 * bell(a - b, 3) +
    20 * pupil(a) * pupil(b) * bell(a - b, 2) +
    2 * bell(Math.abs(a - b) - 29, 5) +
    2.5 * worker(a) * worker(b);
  const population = AGES.map((age) => Math.min(1, (100 - age) / 45));
  const contacts = AGES.map((a) => AGES.map((b) => affinity(a, b) * population[b]));
  const scale = MEAN_CONTACTS / meanContacts({ population, contacts });
  return { population, contacts: contacts.map((row) => row.map((value) => value * scale)) };
}
