// One sweep of the SIS screen, beside the rate at which plain C++ reads as much memory on this machine.
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { LANES, ROW_BYTES } from "@gnna/core/ansatz/ansatz-kernel.ts";
import { createProblem } from "@gnna/core/models/create-problem.ts";
import { loadSisKernel } from "@gnna/core/models/mean-field/sis/screen.ts";
import type { Command } from "commander";
import { findNetwork } from "./shared/networks.ts";
import { onlyOption } from "./shared/options.ts";
import { compile, timeProcess } from "./shared/run.ts";
import { median } from "./shared/summary.ts";
import { formatSeconds, printHeader, printMachine, printRow } from "./shared/table.ts";

export function define(command: Command): void {
  command.addOption(onlyOption(["condmat", "dblp"])).action(run);
}

function readRates(bytes: number): Record<"random" | "sequential", number> {
  return JSON.parse(timeProcess(compile("peers/bandwidth.cpp"), [bytes / 1e6]).stdout);
}

async function run({ only }: { only: string[] }): Promise<void> {
  printMachine();
  printHeader(
    "Network",
    "Rows",
    "Sweep",
    "Per candidate",
    "Sweep reads",
    "C++, random rows",
    "C++, in sequence",
  );
  for (const name of only) {
    const network = await loadNetwork(findNetwork(name));
    const { nodeCount, edgeCount } = network.graph;
    // With no plan loaded, no node is skipped.
    const kernel = loadSisKernel(
      createProblem(network, { model: "sis", target: "nodes", beta: 0.1, mu: 0.5 }),
    );
    kernel.call.start();
    const seconds = median(
      Array.from({ length: 101 }, () => {
        const started = performance.now();
        kernel.call.sweep(0, 1, 1);
        return (performance.now() - started) / 1000;
      }),
    );
    const bytesRead = ROW_BYTES * (2 * edgeCount + nodeCount);
    const { random, sequential } = readRates(ROW_BYTES * nodeCount);
    const rates = [bytesRead / seconds / 1e9, random, sequential].map((rate) => `${rate.toFixed(1)} GB/s`);
    const rows = `${((ROW_BYTES * nodeCount) / 1e6).toFixed(1)} MB`;
    printRow(name, rows, formatSeconds(seconds), formatSeconds(seconds / LANES), ...rates);
  }
  const { random, sequential } = readRates(1e9);
  console.log(`\nMain memory (1 GB): ${random} GB/s in random rows, ${sequential} GB/s in sequence.`);
}
