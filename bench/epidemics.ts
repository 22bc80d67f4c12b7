// The quality of refined epidemic plans: default settings on every SIS and SIRD row of the reference table.
// Plans are rescored by the independent scorer, and the gain over the walk is checked by Monte Carlo.
//   GNNA_DATA=FOLDER npx tsx bench/epidemics.ts
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { dataFile, newFolder, printHeader, printRow, timeGnna, timeProcess } from "./speed/measure.ts";

const table: Record<string, string>[] = parse(readFileSync(dataFile("reference/search.csv")), {
  columns: true,
});
const rows = table.filter(({ model }) => model !== "dismantling");
const percent = (share: number) => `${share > 0 ? "+" : ""}${(100 * share).toFixed(1)}%`;
const ratios: number[] = [];

printHeader(
  ...["Network", "Model", "Budget", "Best baseline", "Walk", "Refined", "C++ prototype", "Ratio to it"],
  ...["Against the walk", "The same, simulated"],
);
for (const { network, model, beta, mu, budget, best_baseline: baseline, refined: prototype } of rows) {
  const file = dataFile(`data/networks/${network}.txt`);
  const flags = ["--model", model, "--beta", beta, "--mu", mu];
  if (model === "sird") flags.push("--nodes", dataFile(`data/networks/${network}.nodes.csv`));

  const measure = (folder: string) => {
    const plan = join(folder, "plan.csv");
    const scorer = [dataFile("tools/score.mjs"), file, plan, ...flags];
    const { objective, removed } = JSON.parse(timeProcess(process.execPath, scorer).stdout);
    if (removed !== Number(budget)) throw new Error(`The plan has ${removed} nodes, not ${budget}.`);
    const { stdout } = timeGnna(["evaluate", file, ...flags, "--plan", plan, "--simulate", "--json"]);
    return { objective, simulated: JSON.parse(stdout) };
  };
  const [refinedFolder, walkFolder] = [newFolder(), newFolder()];
  timeGnna(["optimize", file, ...flags, "--budget", budget, "--out", refinedFolder]);
  // The saved weights pick the walk's plan, with no second walk.
  const weights = join(refinedFolder, "result.json");
  timeGnna(["apply", file, ...flags, "--weights", weights, "--budget", budget, "--out", walkFolder]);
  const [walk, refined] = [measure(walkFolder), measure(refinedFolder)];

  const ratio = refined.objective / Number(prototype);
  ratios.push(ratio);
  const change = refined.simulated.objective / walk.simulated.objective - 1;
  const error = Math.hypot(walk.simulated.standardError, refined.simulated.standardError);
  printRow(
    ...[network, model, budget],
    ...[baseline, walk.objective, refined.objective, prototype].map((value) => Number(value).toPrecision(5)),
    ratio.toFixed(4),
    percent(refined.objective / walk.objective - 1),
    `${percent(change)} ± ${percent(error / walk.simulated.objective).slice(1)}`,
  );
}
const geometricMean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(
  `\nRatios: geometric mean ${geometricMean.toFixed(3)}, highest ${Math.max(...ratios).toFixed(4)}.`,
);
