// A contact network from age mixing, after Jhun: each person draws a negative binomial number of stubs
// around their age's mean, and stubs are paired so that pairs of ages follow the contact matrix.

import { fatalityAtAge } from "../models/epidemic.ts";
import { pow } from "../numeric/portable-math.ts";
import { type Random, randomStream } from "../numeric/random.ts";
import { refusal } from "../wording.ts";
import { checkEdgeCount, EdgeCollector, type GeneratedNetwork, rounded } from "./generated-network.ts";
import { type Mixing, meanContacts, sumOf } from "./mixing.ts";

/** The negative binomial's r, from the POLYMOD survey (Mossong et al. 2008). */
const DISPERSION = 0.36;
const MAX_MEAN_CONTACTS = 1000;

export function contactNetwork(mixing: Mixing, settings: { size: number; seed: number }): GeneratedNetwork {
  const { size, seed } = settings;
  const means = mixing.contacts.map(sumOf);
  const busiest = Math.max(...means);
  if (busiest > MAX_MEAN_CONTACTS)
    throw refusal`[too-many-contacts] The matrix gives age ${means.indexOf(busiest)} a mean of
      ${{ contacts: Math.round(busiest) }} contacts. Its cells must be contacts per person, not totals.`;
  checkEdgeCount(size, meanContacts(mixing));

  const random = randomStream("contact", seed);
  const everyone = sumOf(mixing.population);
  const ages = new Float64Array(size);
  const stubs: number[][] = means.map(() => []);
  for (let person = 0; person < size; person++) {
    const age = pick(mixing.population, everyone, random);
    ages[person] = age;
    for (let left = negativeBinomial(means[age], random); left > 0; left--) stubs[age].push(person);
  }
  const edges = new EdgeCollector(size);
  pairStubs(stubs, mixing, edges, random);
  const fatality = means.map((_, age) => rounded(fatalityAtAge(age)));
  return edges.finish(new Map(Object.entries({ age: ages, ifr: ages.map((age) => fatality[age]) })));
}

/** Takes a free stub at random, and weighs each partner by M[a][b] over the stubs that age b started with. */
function pairStubs(stubs: number[][], { contacts }: Mixing, edges: EdgeCollector, random: Random): void {
  const free = stubs.map((ofAge) => ofAge.length);
  const perStub = contacts.map((row) => row.map((mean, age) => mean / Math.max(1, free[age])));
  const weights = free.map(() => 0.5);
  let left = sumOf(free);
  const take = (age: number): number => {
    const at = Math.floor(random() * free[age]);
    const person = stubs[age][at];
    stubs[age][at] = stubs[age][--free[age]];
    left--;
    return person;
  };
  while (left > 1) {
    const age = pick(free, left, random);
    const person = take(age);
    let total = 0;
    for (let other = 0; other < free.length; other++) {
      weights[other] = perStub[age][other] * free[other];
      total += weights[other];
    }
    if (total > 0) edges.add(person, take(pick(weights, total, random)));
  }
}

/** A position, drawn in proportion to its weight. */
function pick(weights: readonly number[], total: number, random: Random): number {
  let rest = random() * total;
  let last = 0;
  for (let at = 0; at < weights.length && rest >= 0; at++) {
    if (weights[at] > 0) last = at;
    rest -= weights[at];
  }
  return last;
}

function negativeBinomial(mean: number, random: Random): number {
  const ratio = mean / (mean + DISPERSION);
  let chance = pow(1 - ratio, DISPERSION);
  let count = 0;
  for (let rest = random() - chance; rest > 0 && chance > 1e-300; rest -= chance) {
    chance *= (ratio * (count + DISPERSION)) / (count + 1);
    count++;
  }
  return count;
}
