// The rows of the speed table.
import { readFigures } from "../shared/figures.ts";
import { betweenness, type Case, outbreaks, type Settings, type Sides, simulations, walks } from "./sides.ts";

interface Comparison {
  readonly key: string;
  readonly work: string;
  readonly peerName: string;
  prepare(settings: Settings): Sides;
}

const CONDMAT_SIS: Case = { network: "condmat", model: "sis", beta: 0.2 };
const CONTACT_SIRD: Case = { network: "contact", model: "sird", beta: 0.1 };

/** One row for each network, since its rows differ only in their budgets. */
const OUTBREAKS = new Map(readFigures("outbreaks").map((row) => [row.network, row]));

export const COMPARISONS: readonly Comparison[] = [
  {
    key: "dismantling",
    work: "Dismantling, DBLP, 5%, 10⁴ steps",
    peerName: "yardstick",
    prepare: () => walks({ network: "dblp", model: "dismantling" }, 15_854, 10_000),
  },
  {
    key: "sis",
    work: "SIS, condmat, 5%, 10³ steps",
    peerName: "yardstick",
    prepare: () => walks(CONDMAT_SIS, 1068, 1000),
  },
  {
    key: "sis-dblp",
    work: "SIS, DBLP, 5%, per step",
    peerName: "yardstick",
    prepare: () => walks({ network: "dblp", model: "sis", beta: 0.1 }, 15_854, 1000, 40),
  },
  {
    key: "sird",
    work: "SIRD, contact, 10%, 10³ steps",
    peerName: "yardstick",
    prepare: () => walks(CONTACT_SIRD, 2000, 1000),
  },
  ...[...OUTBREAKS.values()]
    .filter(({ network, weighted }) => weighted || network === "contact")
    .map((row) => ({
      key: `outbreak-${row.network}`,
      work: `Outbreaks, ${row.network}, per run`,
      peerName: "outbreak.cpp",
      prepare: (settings: Settings) => outbreaks(row, settings),
    })),
  {
    key: "simulate-sis",
    work: "Monte Carlo SIS, condmat, 4·10⁴ steps",
    peerName: "graph-tool",
    prepare: () => simulations(CONDMAT_SIS),
  },
  {
    key: "simulate-sird",
    work: "Monte Carlo SIRD, contact, per run",
    peerName: "graph-tool",
    prepare: () => simulations(CONTACT_SIRD, { ours: 20_000, peer: 1000 }),
  },
  {
    key: "betweenness",
    work: "Exact betweenness, condmat",
    peerName: "igraph",
    prepare: () => betweenness("condmat"),
  },
];
