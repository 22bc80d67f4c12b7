// How time and memory grow with a network ten times the size, on one thread. It needs a quiet machine and 6 GB.
// Each model runs on generated networks of both sizes, which parts the effect of size from that of structure.
import { join } from "node:path";
import type { Command } from "commander";
import { findNetwork } from "./shared/networks.ts";
import { onlyOption, positive } from "./shared/options.ts";
import { type Flags, gnna, newFolder, optimize } from "./shared/run.ts";
import { formatMegabytes, formatSeconds, printHeader, printMachine, printMeasured } from "./shared/table.ts";

/** A real network's name, or the number of nodes to generate. */
const NETWORKS = { dblp: "dblp", "3k": 3e3, "30k": 3e4, "300k": 3e5, "3m": 3e6 };
type NetworkName = keyof typeof NETWORKS;

interface Model {
  readonly flags: Flags;
  readonly networks: readonly NetworkName[];
  /** Times one trial of the walk with this many steps, in place of the default method. */
  readonly steps?: number;
}

const MODELS: Record<string, Model> = {
  dismantling: { flags: {}, networks: ["dblp", "300k", "3m"], steps: 2000 },
  sis: { flags: { beta: 0.1, mu: 0.5 }, networks: ["dblp", "300k", "3m"], steps: 200 },
  outbreak: { flags: { beta: 0.1, mu: 0.5, "first-cases": "0.1%" }, networks: ["3k", "30k"] },
  pairs: { flags: {}, networks: ["3k", "30k"] },
};

const ROWS = Object.entries(MODELS).flatMap(([model, { networks }]) =>
  networks.map((network) => ({ key: `${model}-${network}`, model, network })),
);

export function define(command: Command): void {
  command
    .addOption(onlyOption([...Object.keys(MODELS), ...ROWS.map(({ key }) => key)]))
    .option("--effort <factor>", "gnna's effort for outbreak and pairs", positive)
    .action(run);
}

const generated = new Map<number, string>();

/** Generated networks are Barabási–Albert graphs with about DBLP's mean degree. */
function fileOf(network: NetworkName): string {
  const size = NETWORKS[network];
  if (typeof size === "string") return findNetwork(size);
  const out = generated.get(size) ?? newFolder();
  if (!generated.has(size)) gnna("generate", "barabasi-albert", { size, degree: 20 / 3, out });
  generated.set(size, out);
  return join(out, "network.txt");
}

function measure(model: string, file: string, effort?: number): string[] {
  const { flags, steps } = MODELS[model];
  const problem = { ...flags, model, budget: "5%", threads: 1 };
  if (steps === undefined) {
    const { seconds, megabytes } = optimize(file, { ...problem, effort });
    return [`refined, effort ${effort ?? 1}`, formatSeconds(seconds), "", "", formatMegabytes(megabytes)];
  }
  const [idle, full] = [0, steps].map((iterations) =>
    optimize(file, { ...problem, method: "gnna", trials: 1, iterations }),
  );
  const times = [full.seconds, idle.seconds, (full.seconds - idle.seconds) / steps];
  return [`walk, ${steps} steps`, ...times.map(formatSeconds), formatMegabytes(full.megabytes)];
}

function run({ only, effort }: { only: string[]; effort?: number }): void {
  printMachine();
  printHeader("Model", "Network", "Method", "Time", "With no steps", "Per step", "Peak memory");
  for (const { key, model, network } of ROWS) {
    if (!only.includes(key) && !only.includes(model)) continue;
    printMeasured([model, network], () => measure(model, fileOf(network), effort));
  }
}
