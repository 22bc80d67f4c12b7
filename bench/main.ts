// npm run bench -- NAME [options]. Only the named benchmark is loaded, which keeps this process small: on Linux
// a child's peak memory is never below that of its parent at the time of the fork.
import { Command } from "commander";

type Module = { define(command: Command): void };

const BENCHMARKS: Record<string, [summary: string, load: () => Promise<Module>]> = {
  download: ["fetch and prepare the public networks that the others read", () => import("./download.ts")],
  speed: ["one thread beside C++, graph-tool and igraph (the default)", () => import("./speed.ts")],
  replay: ["outbreaks on dated rows beside C++", () => import("./replay.ts")],
  threads: ["the gain from a second thread", () => import("./threads.ts")],
  size: ["time and memory at ten times the usual size", () => import("./size.ts")],
  start: ["the time to start", () => import("./start.ts")],
  load: ["time and memory to load a network", () => import("./load.ts")],
  bandwidth: ["the SIS sweep beside the machine's memory bandwidth", () => import("./bandwidth.ts")],
  "recording-size": ["time and memory against a recording's rows", () => import("./recording-size.ts")],
  outbreaks: ["outbreak plans beside rankings and published programs", () => import("./outbreaks.ts")],
  "later-days": ["plans from a recording's early days, on its late days", () => import("./later-days.ts")],
  dismantling: ["dismantling plans beside published programs", () => import("./dismantling.ts")],
  pairs: ["connected pairs beside the best known values", () => import("./pairs.ts")],
  orders: ["removal orders beside the published ones", () => import("./orders.ts")],
  epidemics: ["refined SIS and SIRD plans beside the walk's", () => import("./epidemics.ts")],
  walk: ["the paper's method beside the best baseline", () => import("./walk.ts")],
  cluster: ["two workers beside one, and beside two threads", () => import("./cluster.ts")],
  scaling: ["a simulation of up to 1,000 workers", () => import("./scaling.ts")],
  "worker-memory": ["a worker's memory over a long sweep", () => import("./worker-memory.ts")],
  "coordinator-memory": [
    "a coordinator's memory on the largest studies",
    () => import("./coordinator-memory.ts"),
  ],
  soak: ["a cluster's results under a stream of faults", () => import("./soak.ts")],
};

const args = process.argv.slice(2);
if (args.length === 0 || /^-(?!h$|-help$)/.test(args[0])) args.unshift("speed");

const program = new Command("npm run bench --")
  .usage("[NAME] [options]")
  .description("The benchmarks that the manual's figures come from. NAME --help lists a benchmark's options.")
  .helpCommand(false);

try {
  for (const [name, [summary, load]] of Object.entries(BENCHMARKS)) {
    const command = program.command(name).description(summary);
    if (name === args[0]) (await load()).define(command);
  }
  await program.parseAsync(args, { from: "user" });
} catch (error) {
  if (process.env.GNNA_DEBUG) console.error(error);
  program.error(`error: ${(error as Error).message}`);
}
