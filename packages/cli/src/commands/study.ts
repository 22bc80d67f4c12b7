import type { Command } from "commander";
import { addRunFlags } from "../flags/run-flags.ts";

const SWEEP_HELP = `
A study file is YAML or JSON. Paths in it start from its own folder:
  networks: [contacts.csv]
  models:
    - dismantling
    - { model: sis, beta: [0.1, 0.2], mu: 0.5 }    # chances per time step
  budgets: [1%, 5%, 150]                           # shares of all nodes, or counts
  until: 1%                                        # also, or instead: objectives to reach
  methods: [refined, gnna, degree, betweenness]
  seeds: [1, 2, 3]
  simulate: true                                   # check by Monte Carlo

Examples:
  gnna sweep study.yaml --dry-run
  gnna sweep study.yaml --out results

The same command goes on after Ctrl-C or a crash, and computes only what a study has gained.
A cell that fails does not stop the others; the command then exits with status 1.`;

export function addStudyCommands(program: Command): void {
  const sweep = program
    .command("sweep")
    .description("run a study: networks × models and rates × budgets × methods × seeds")
    .argument("<study>", "the study file")
    .option("--out <folder>", "where results.csv, plans and the report go (default: gnna-out/STUDY)")
    .option("--dry-run", "check the study and say how much work it is, but run nothing")
    .option("--force", "replace the results of another study in that folder")
    .option("--json", "print one JSON object instead of the summary")
    .addHelpText("after", SWEEP_HELP);
  addRunFlags(sweep).action(async (file, flags) => (await import("../actions/sweep.ts")).sweep(file, flags));

  program
    .command("report")
    .description("draw report.html and its figures again from a folder of results")
    .argument("<folder>", "the --out folder of sweep or optimize")
    .option("--json", "print one JSON object instead of the path")
    .addHelpText("after", "\nExample:\n  gnna report gnna-out/study")
    .action(async (folder, flags) => (await import("../actions/report.ts")).report(folder, flags));
}
