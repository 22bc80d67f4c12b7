// Times two one-thread workers against one, and against two local threads. It needs a quiet machine.
//   GNNA_DATA=FOLDER npx tsx bench/cluster.ts [--repeats 3] [--only sweep|trial]
// Each run gets a new broker and new workers, so nothing is cached. The time is the whole command's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { GnnaProcess } from "../test/support/gnna-process.ts";
import { ProcessCluster } from "../test/support/process-cluster.ts";
import { saveStudy } from "../test/support/study-files.ts";
import {
  dataFile,
  formatSeconds,
  median,
  newFolder,
  printHeader,
  printMachine,
  printRow,
} from "./speed/measure.ts";

const { values: flags } = parseArgs({
  options: { repeats: { type: "string", default: "3" }, only: { type: "string" } },
});

const WORK = {
  sweep: {
    result: "results.csv",
    command: () => [
      "sweep",
      saveStudy(newFolder(), {
        networks: [dataFile("data/networks/condmat.txt")],
        models: ["dismantling", { model: "sis", beta: 0.2, mu: 0.5 }],
        budgets: ["2%", "5%", "10%"],
        methods: ["gnna", "degree"],
      }),
    ],
  },
  trial: {
    result: "plan.csv",
    command: () => [
      ...["optimize", dataFile("data/networks/dblp.txt.gz"), "--model", "dismantling", "--budget", "5%"],
      ...["--method", "gnna", "--trials", "1", "--iterations", "10000"],
    ],
  },
};

async function timed(start: () => GnnaProcess): Promise<number> {
  const before = performance.now();
  await start().succeeds();
  return (performance.now() - before) / 1000;
}

async function onWorkers(count: number, args: string[]): Promise<number> {
  const cluster = await ProcessCluster.start(1, DEFAULT_LEASE_SECONDS);
  try {
    await Promise.all(Array.from({ length: count }, () => cluster.service(["worker", "--threads", 1])));
    return await timed(() => cluster.spawn(args));
  } finally {
    await cluster.stop();
  }
}

const SETUPS: Record<string, (args: string[]) => Promise<number>> = {
  "1 worker": (args) => onWorkers(1, args),
  "2 workers": (args) => onWorkers(2, args),
  "2 threads": (args) => timed(() => new GnnaProcess([...args, "--threads", 2])),
};

printMachine();
printHeader("Work", ...Object.keys(SETUPS), "1 worker ÷ 2 workers", "2 workers ÷ 2 threads");
for (const [name, { command, result }] of Object.entries(WORK)) {
  if (flags.only && flags.only !== name) continue;
  const args = command();
  const times = Object.keys(SETUPS).map((): number[] => []);
  const results = new Set<string>();
  for (let repeat = 0; repeat < Number(flags.repeats); repeat++) {
    for (const [at, run] of Object.values(SETUPS).entries()) {
      const out = newFolder();
      times[at].push(await run([...args, "--out", out]));
      results.add(readFileSync(join(out, result), "utf8"));
    }
  }
  if (results.size > 1) throw new Error(`The runs of the ${name} differ in ${result}.`);
  const [one, two, local] = times.map(median);
  printRow(name, ...[one, two, local].map(formatSeconds), (one / two).toFixed(2), (two / local).toFixed(2));
}
