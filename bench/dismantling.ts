// The quality of dismantling plans, beside the best of the published programs.
//
//   GNNA_DATA=FOLDER npx tsx bench/dismantling.ts [NETWORK...] [--seed N]
//
// Runs the built command with its default settings, and scores each plan again with the folder's own
// tools/score.mjs. The peers are not run: their figures come from the folder's reference tables.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { parse } from "csv-parse/sync";

type Row = Record<string, string>;

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const { values, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: "string" } },
});

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const data = resolve(process.env.GNNA_DATA ?? fail("Set GNNA_DATA to the folder with the real networks."));
if (!existsSync(CLI)) fail("Build the command first: npm run build");

function peerRows(name: string): Row[] {
  const rows = parse<Row>(readFileSync(join(data, "reference", name)), { columns: true });
  const known = [...new Set(rows.map((row) => row.network))];
  const unknown = chosen.find((network) => !known.includes(network));
  if (unknown) fail(`There is no network named ${unknown}. Networks: ${known.join(", ")}.`);
  return rows.filter((row) => chosen.length === 0 || chosen.includes(row.network));
}

function runNode(args: string[]): string {
  return execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

function optimize(network: string, goal: string[]): { removed: number; largest: number } {
  const plain = join(data, "data/networks", `${network}.txt`);
  const file = existsSync(plain) ? plain : `${plain}.gz`;
  const folder = mkdtempSync(join(tmpdir(), "gnna-bench-"));
  try {
    const out = join(folder, "plan");
    const model = ["--model", "dismantling"];
    const seed = values.seed === undefined ? [] : ["--seed", values.seed];
    const started = performance.now();
    const claim = JSON.parse(
      runNode([CLI, "optimize", file, ...model, ...goal, ...seed, "--out", out, "--json"]),
    );
    const seconds = Math.round((performance.now() - started) / 1000);
    const score = JSON.parse(runNode([join(data, "tools/score.mjs"), file, join(out, "plan.csv"), ...model]));
    if (score.objective !== claim.objective) {
      throw new Error(`${network}: gnna reports ${claim.objective}, but the plan scores ${score.objective}.`);
    }
    console.error(
      `${network} ${goal.join(" ")}: ${score.removed} removed, ${score.largest} left, ${seconds} s`,
    );
    return score;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const count = (value: number | string) => Number(value).toLocaleString("en-US");
const change = (ratio: number) =>
  `${ratio > 1 ? "+" : ""}${(100 * (ratio - 1)).toFixed(1)}%`.replace("-", "−");

interface Comparison {
  readonly labels: string[];
  readonly ours: number;
  readonly theirs: number;
  readonly peer: string;
}

function printTable(title: string, labels: string[], rows: Comparison[]): void {
  const line = (cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n`);
  line([...labels, "gnna", "Best peer", "Change", "Peer"]);
  line([...labels.map((_, at) => (at === 0 ? "---" : "--:")), "--:", "--:", "--:", "---"]);
  for (const { labels, ours, theirs, peer } of rows) {
    line([...labels, count(ours), count(theirs), change(ours / theirs), peer]);
  }
  const mean = Math.exp(rows.reduce((sum, row) => sum + Math.log(row.ours / row.theirs), 0) / rows.length);
  const [won, tied, lost] = [-1, 0, 1].map(
    (sign) => rows.filter((row) => Math.sign(row.ours - row.theirs) === sign).length,
  );
  console.log(`\nGeometric mean: ${change(mean)}. Won ${won}, tied ${tied}, lost ${lost}.`);
  if (lost > 0) process.exitCode = 1;
}

printTable(
  "Nodes removed to bring the largest component to 1% of the nodes:",
  ["Network", "Largest allowed"],
  peerRows("peers-threshold.csv").map((row) => {
    const { removed, largest } = optimize(row.network, ["--until", "1%"]);
    if (largest > Number(row.largest_allowed)) throw new Error(`${row.network}: the plan misses the target.`);
    const labels = [row.network, count(row.largest_allowed)];
    return { labels, ours: removed, theirs: Number(row.removed), peer: row.best_peer };
  }),
);

printTable(
  "Nodes in the largest component that a budget leaves:",
  ["Network", "Budget", "Nodes"],
  peerRows("peers-budget.csv").map((row) => {
    const { removed, largest } = optimize(row.network, ["--budget", row.budget]);
    if (removed !== Number(row.budget)) throw new Error(`${row.network}: the plan misses the budget.`);
    const labels = [row.network, `${Math.round(100 * Number(row.fraction))}%`, count(row.budget)];
    return { labels, ours: largest, theirs: Number(row.largest_component), peer: row.best_peer };
  }),
);
