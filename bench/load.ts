// Time and memory to load a network, whole process, and how both grow with a file ten times as large.
//   npm run build && npx tsx bench/load.ts [FILE...]
// Each file given, such as DBLP, is measured too.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { randomStream } from "@gnna/core/numeric/random.ts";

const RUNS = 3;
const DBLP = { nodes: 317_080, edges: 1_049_866 };
const LIBRARY = new URL("../dist/index.js", import.meta.url).href;
const LOADER = `
  const { loadNetwork } = await import(${JSON.stringify(LIBRARY)});
  const { graph } = await loadNetwork(process.argv[1]);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  console.log(JSON.stringify({ nodes: graph.nodeCount, edges: graph.edgeCount, cpu, megabytes: maxRSS / 1024 }));`;

interface Cost {
  nodes: number;
  edges: number;
  wall: number;
  cpu: number;
  megabytes: number;
}

/** Rows in order of their first id, as in published files. Partners are anywhere, which is hard on caches. */
function generate(path: string, scale: number, prefix: string): void {
  const [nodes, edges] = [scale * DBLP.nodes, scale * DBLP.edges];
  const random = randomStream("load benchmark", scale);
  let text = "source,target\n";
  for (let edge = 0; edge < edges; edge++) {
    const partner = Math.floor(nodes * random() ** 2);
    text += `${prefix}${Math.floor((edge * nodes) / edges)},${prefix}${partner}\n`;
    if (text.length < 1 << 20 && edge < edges - 1) continue;
    appendFileSync(path, text);
    text = "";
  }
}

function measure(path: string): Cost {
  const runs = Array.from({ length: RUNS }, (): Cost => {
    const start = performance.now();
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", LOADER, path], {
      encoding: "utf8",
    });
    return { ...JSON.parse(output), wall: (performance.now() - start) / 1000 };
  });
  const median = (key: keyof Cost) => runs.map((run) => run[key]).sort((a, b) => a - b)[RUNS >> 1];
  const cost = { ...runs[0], wall: median("wall"), cpu: median("cpu"), megabytes: median("megabytes") };
  const size = (statSync(path).size / 1e6).toFixed(1);
  const figures = [
    cost.nodes,
    cost.edges,
    cost.wall.toFixed(2),
    cost.cpu.toFixed(2),
    cost.megabytes.toFixed(0),
  ];
  console.log(`| ${basename(path)} | ${size} | ${figures.join(" | ")} |`);
  return cost;
}

console.log("| File | MB | Nodes | Edges | Seconds | CPU seconds | Peak MB |\n|---|---|---|---|---|---|---|");
for (const path of process.argv.slice(2)) measure(path);
const folder = mkdtempSync(join(tmpdir(), "gnna-load-"));
try {
  for (const [ids, prefix] of [
    ["numbers", ""],
    ["names", "person"],
  ]) {
    const [small, large] = [1, 10].map((scale) => {
      const path = join(folder, `${ids}-${scale}x.csv`);
      generate(path, scale, prefix);
      return measure(path);
    });
    const ratios = (["wall", "cpu", "megabytes"] as const).map(
      (key) => `${(large[key] / small[key]).toFixed(1)}×`,
    );
    console.log(`| ${ids}, large over small | | | | ${ratios.join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
