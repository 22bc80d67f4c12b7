// Turns a row of figures into the problem that gnna and a scorer are given.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { type Figures, figuresFile } from "./figures.ts";
import { findFile, findNetwork, findNodeTable } from "./networks.ts";
import { type Flags, newFile, optimize } from "./run.ts";
import { checkClaim, type Outbreak, scoreOrder } from "./score.ts";

/** A row of baselines.csv. */
export function paperProblem({ network, model, beta, mu }: Figures): { file: string; flags: Flags } {
  const nodes = model === "sird" ? findNodeTable(network) : undefined;
  return { file: findNetwork(network), flags: { model, beta, mu, nodes } };
}

function fatalityList(nodeTable: string): string {
  const people = parse<Figures>(readFileSync(nodeTable), { columns: true });
  const ratios = people.toSorted((a, b) => Number(a.id) - Number(b.id)).map(({ ifr }) => ifr);
  return newFile("harm.txt", ratios.join("\n"));
}

/** A row of outbreaks.csv or listed-first-cases.csv. */
export function outbreakProblem(row: Figures): { flags: Flags; outbreak: Outbreak } {
  const { network, nodes, weighted, beta, mu, first, harm } = row;
  const list = first.endsWith(".txt") ? figuresFile(`first-cases/${first}`) : undefined;
  // The weighted recordings have no isolated people. The generated networks list theirs in a table.
  const nodeTable = weighted || list ? undefined : findNodeTable(network);
  return {
    flags: {
      model: "outbreak",
      beta,
      mu,
      harm,
      nodes: nodeTable,
      "edge-weight": weighted && 3,
      "first-cases": first === "one" ? 1 : (list ?? `${100 * Number(first)}%`),
    },
    outbreak: {
      edges: findNetwork(network),
      nodes,
      beta,
      mu,
      first: list ? `@${list}` : first,
      harm: harm === "deaths" ? fatalityList(findNodeTable(network)) : undefined,
    },
  };
}

/** Solves a row of pairs.csv or orders.csv, and gives the scorer's figures with gnna's `seconds`. */
export function solveRecord({ network, nodes, cost }: Figures, flags: Flags): Record<string, number> {
  const file = findNetwork(network);
  const count = Number(nodes);
  const costs = cost === "table" ? findFile(`${network}.costs.csv`) : undefined;
  // The files leave out isolated nodes, which a node table puts back.
  const nodeTable = costs ?? newFile("nodes.csv", ["id", ...Array(count).keys()].join("\n"));
  const { plan, result, seconds } = optimize(file, {
    ...flags,
    nodes: nodeTable,
    cost: costs ? "cost" : cost,
  });
  const score = scoreOrder(file, plan, nodes, costs ?? cost);
  const share = flags.model === "pairs" ? score.pairs / ((count * (count - 1)) / 2) : score.largest / count;
  checkClaim(network, result.objective, share);
  return { ...score, seconds };
}
