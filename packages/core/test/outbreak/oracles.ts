// Outbreaks as the method states them, sharing no arithmetic with the product.

import { resolveProblem } from "@gnna/core/models/create-problem.ts";
import { countByDay } from "@gnna/core/models/outbreak/course.ts";
import { keyOfSeries } from "@gnna/core/models/outbreak/engines/engine.ts";
import { Sampler } from "@gnna/core/models/outbreak/engines/sampler.ts";
import { timedOutbreaks } from "@gnna/core/models/outbreak/engines/timed.ts";
import { processOf, recordedProcessOf } from "@gnna/core/models/outbreak/process/compile.ts";
import { reproductionNumber } from "@gnna/core/models/outbreak/process/reproduction-number.ts";
import { edgeTable } from "@gnna/core/network/graph.ts";
import { estimateOf } from "@gnna/core/numeric/estimate.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { networkOf, randomEdges } from "../../../../test/support/graphs.ts";

/** Edges are [a, b] or [a, b, weight]. Each column is a function of the node's id. */
export function weightedNetwork(nodeCount, edges, columns = {}) {
  const weights = Float64Array.from(edges, (edge) => edge[2]);
  const edgeColumns = edges[0]?.length === 3 ? new Map([["weight", weights]]) : undefined;
  const pairs = edges.map((edge) => edge.slice(0, 2));
  return networkOf(nodeCount, pairs, columns, { edgeColumns });
}

export function outbreak(network, settings) {
  return resolveProblem(network, { model: "outbreak", target: "nodes", ...settings });
}

export function smallNetwork(nodeCount, seed, { weighted = true, columns = [] } = {}) {
  const random = randomStream("small network", seed);
  const all = {
    beta: () => (random() < 0.1 ? 0 : 0.5 * random()),
    mu: () => 0.2 + 0.8 * random(),
    ifr: () => random() ** 2,
    risk: () => 0.02 * random(),
    immune: (id) => Number(id === 2),
    eligible: (id) => Number(id !== 1),
    efficacy: () => (random() < 0.3 ? 1 : random()),
  };
  const edges = randomEdges(nodeCount, 2 * nodeCount, seed).map((edge) =>
    weighted ? [...edge, 4 * random() ** 2] : edge,
  );
  return weightedNetwork(nodeCount, edges, Object.fromEntries(columns.map((name) => [name, all[name]])));
}

/** The process under a plan: each node's daily chance of infecting each other, and who may be a first case. */
function plainProcess({ dataset, graph, settings, target }, plan) {
  const nodes = [...Array(graph.nodeCount).keys()];
  const at = (name, node, otherwise) => settings[name] ?? dataset.columns.get(name)?.[node] ?? otherwise;
  const dosed = (node) => target === "nodes" && plan.includes(node);
  const open = nodes.map((node) =>
    at("immune", node, 0) ? 0 : dosed(node) ? 1 - at("efficacy", node, 1) : 1,
  );
  const daily = nodes.map(() => nodes.map(() => 0));
  const { sources, targets } = edgeTable(graph);
  sources.forEach((a, edge) => {
    if (target === "edges" && plan.includes(edge)) return;
    const weight = dataset.edgeColumns?.get("weight")[edge] ?? 1;
    for (const [from, to] of [
      [a, targets[edge]],
      [targets[edge], a],
    ])
      daily[from][to] = open[to] * (1 - (1 - at("beta", from)) ** weight);
  });
  const isDeaths = settings.harm === "deaths";
  return {
    nodes,
    open,
    daily,
    mu: (node) => at("mu", node, 1 / settings.infectiousDays),
    harm: (node) => (isDeaths ? at("ifr", node) : 1),
    fromDoses: nodes.reduce((sum, node) => sum + (isDeaths && dosed(node) ? at("risk", node, 0) : 0), 0),
  };
}

/** The chance of each set (a bit mask) if each node joins with its own chance. */
function subsets(chances) {
  return chances.reduce(
    (sets, chance, node) =>
      chance === 0
        ? sets
        : sets.flatMap(([set, p]) => [
            [set, p * (1 - chance)],
            [set | (1 << node), p * chance],
          ]),
    [[0, 1]],
  );
}

/** The exact objective, by going through every set of neighbours that each case may infect. */
export function exactObjective(problem, plan, periods?) {
  const { nodes, open, daily, mu, harm, fromDoses } = plainProcess(problem, [...plan]);
  const infections = nodes.map((node) => {
    const lengths = periods ?? Array.from({ length: 70 }, (_, day) => mu(node) * (1 - mu(node)) ** day);
    const total = new Map();
    lengths.forEach((chance, day) => {
      if (chance < 1e-8) return;
      for (const [set, p] of subsets(daily[node].map((each) => 1 - (1 - each) ** (day + 1))))
        total.set(set, (total.get(set) ?? 0) + chance * p);
    });
    return [...total];
  });
  const known = new Map();
  const harmToCome = (cases, done) => {
    const node = nodes.find((each) => ((cases & ~done) >> each) & 1);
    if (node === undefined) return 0;
    const key = cases * 1024 + done;
    if (!known.has(key))
      known.set(
        key,
        infections[node].reduce(
          (sum, [set, p]) => sum + p * harmToCome(cases | set, done | (1 << node)),
          harm(node),
        ),
      );
    return known.get(key);
  };

  const { firstCases = 1 } = problem.settings;
  const membersOf = (set) => nodes.filter((node) => (set >> node) & 1);
  const draws = subsets(nodes.map(() => 0.5)).filter(([set]) => membersOf(set).length === firstCases);
  let starts = draws.flatMap(([set]) =>
    subsets(open.map((p, node) => p * ((set >> node) & 1))).map(([kept, p]) => [kept, p / draws.length]),
  );
  if (typeof firstCases === "string")
    starts = subsets(open.map((p) => (p * Number.parseFloat(firstCases)) / 100));
  if (typeof firstCases === "object")
    starts = [[firstCases.nodes.reduce((set, node) => set | (1 << node), 0), 1]];
  return starts.reduce((sum, [set, p]) => sum + p * harmToCome(set, 0), fromDoses) / nodes.length;
}

/** The new cases of each day in one outbreak from one first case, simulated day by day. */
export function plainOutbreaks(problem, plan, random) {
  const { nodes, open, daily, mu } = plainProcess(problem, [...plan]);
  const { latentDays = 0 } = problem.settings;
  return () => {
    const first = Math.floor(random() * nodes.length);
    const infectedOn = new Map(random() < open[first] ? [[first, 0]] : []);
    const ill = new Set(infectedOn.keys());
    for (let day = 1; ill.size > 0; day++) {
      for (const node of [...ill].filter((each) => day > infectedOn.get(each) + latentDays)) {
        for (const other of nodes.filter((each) => !infectedOn.has(each) && random() < daily[node][each])) {
          infectedOn.set(other, day);
          ill.add(other);
        }
        if (random() < mu(node)) ill.delete(node);
      }
    }
    return [...infectedOn.values()];
  };
}

export const growthOf = (problem) => reproductionNumber(recordedProcessOf(problem));

/** The mean harm of the cases by one of the kernels, as a share of all nodes. */
export function sampledHarm(problem, kernel, plan, count) {
  const sampler = new Sampler(processOf(problem), kernel);
  const lanes = sampler.load([plan]);
  const size = count / 100;
  const key = keyOfSeries(kernel.name);
  return estimateOf(
    Array.from(
      { length: 100 },
      (_, at) => sampler.sumHarms(key, at * size, (at + 1) * size, lanes)[0] / size,
    ),
  );
}

/** Each outbreak's new cases by day and its size, from the timed engine. */
export function outbreaksOf(problem, plan, count) {
  return Array.from(
    timedOutbreaks(processOf(problem), "test", count, () => plan),
    countByDay,
  );
}
