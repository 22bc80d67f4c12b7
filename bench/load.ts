// Time and memory for a whole process to load a network, and how both grow with a file ten times as large.
import { appendFileSync, statSync } from "node:fs";
import { randomStream } from "@gnna/core/numeric/random.ts";
import type { Command } from "commander";
import { findNetwork } from "./shared/networks.ts";
import { onlyOption } from "./shared/options.ts";
import { newFile, timeProcess } from "./shared/run.ts";
import { median } from "./shared/summary.ts";
import {
  formatMegabytes,
  formatSeconds,
  formatWhole,
  printHeader,
  printMachine,
  printMeasured,
} from "./shared/table.ts";

const RUNS = 3;
const DBLP = { nodes: 317_080, edges: 1_049_866 };
const LIBRARY = new URL("../dist/index.js", import.meta.url).href;
const LOADER = `
  const { loadNetwork } = await import(${JSON.stringify(LIBRARY)});
  const { graph } = await loadNetwork(process.argv[1]);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const [cpu, megabytes] = [(userCPUTime + systemCPUTime) / 1e6, (maxRSS * 1024) / 1e6];
  console.log(JSON.stringify({ nodes: graph.nodeCount, edges: graph.edgeCount, cpu, megabytes }));`;

const FILES: Record<string, () => string> = {
  dblp: () => findNetwork("dblp"),
  numbers: () => generate(1, ""),
  "numbers-10x": () => generate(10, ""),
  names: () => generate(1, "person"),
  "names-10x": () => generate(10, "person"),
};

export function define(command: Command): void {
  command
    .argument("[files...]", "network files to load in place of the usual ones")
    .addOption(onlyOption(Object.keys(FILES)))
    .action(run);
}

/** Rows in order of their first id, as in published files. Partners are anywhere, which is hard on caches. */
function generate(scale: number, prefix: string): string {
  const [nodes, edges] = [scale * DBLP.nodes, scale * DBLP.edges];
  const random = randomStream("load benchmark", scale);
  const file = newFile("network.csv", "source,target\n");
  let text = "";
  for (let edge = 0; edge < edges; edge++) {
    const partner = Math.floor(nodes * random() ** 2);
    text += `${prefix}${Math.floor((edge * nodes) / edges)},${prefix}${partner}\n`;
    if (text.length < 1 << 20 && edge < edges - 1) continue;
    appendFileSync(file, text);
    text = "";
  }
  return file;
}

function measure(file: string): string[] {
  const args = ["--input-type=module", "--eval", LOADER, file];
  const runs = Array.from({ length: RUNS }, (): Record<string, number> => {
    const { seconds, stdout } = timeProcess(process.execPath, args);
    return { ...JSON.parse(stdout), seconds };
  });
  const typical = (field: string) => median(runs.map((run) => run[field]));
  return [
    `${(statSync(file).size / 1e6).toFixed(1)} MB`,
    ...["nodes", "edges"].map(typical).map(formatWhole),
    ...["seconds", "cpu"].map(typical).map(formatSeconds),
    formatMegabytes(typical("megabytes")),
  ];
}

function run(files: string[], { only }: { only: string[] }): void {
  printMachine();
  printHeader("File", "Size", "Nodes", "Edges", "Time", "CPU time", "Peak memory");
  for (const file of files) printMeasured([file], () => measure(file));
  if (files.length === 0) for (const name of only) printMeasured([name], () => measure(FILES[name]()));
}
