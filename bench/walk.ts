// The quality of the paper's method: `--method gnna` with default settings on every row of the reference
// table, with each plan rescored by the independent scorer.
//   GNNA_DATA=FOLDER npx tsx bench/walk.ts
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { dataFile, newFolder, printHeader, printRow, timeGnna, timeProcess } from "./speed/measure.ts";

const rows: Record<string, string>[] = parse(readFileSync(dataFile("reference/search.csv")), {
  columns: true,
});
let [wins, logRatios] = [0, 0];

printHeader("Network", "Model", "Budget", "Best baseline", "gnna", "C++ prototype", "Ratio to it");
for (const { network, model, beta, mu, budget, best_baseline: baseline, gnna: prototype } of rows) {
  const file = dataFile(`data/networks/${network}.txt`);
  const flags = ["--model", model, ...(beta ? ["--beta", beta, "--mu", mu] : [])];
  if (model === "sird") flags.push("--nodes", dataFile(`data/networks/${network}.nodes.csv`));
  const out = newFolder();
  timeGnna(["optimize", file, ...flags, "--budget", budget, "--method", "gnna", "--out", out]);
  const scorer = [dataFile("tools/score.mjs"), file, join(out, "plan.csv"), ...flags];
  const { objective, removed } = JSON.parse(timeProcess(process.execPath, scorer).stdout);
  if (removed !== Number(budget)) throw new Error(`The plan has ${removed} nodes, not ${budget}.`);

  // The reference has five digits, so a tie must not pass for a win.
  if (Number(objective.toPrecision(5)) < Number(baseline)) wins++;
  const ratio = objective / Number(prototype);
  logRatios += Math.log(ratio);
  printRow(network, model, budget, baseline, objective.toPrecision(5), prototype, ratio.toFixed(3));
}
console.log(`\nBeats the best baseline in ${wins} of ${rows.length} rows.`);
console.log(`Geometric mean of the ratios: ${Math.exp(logRatios / rows.length).toFixed(3)}.`);
