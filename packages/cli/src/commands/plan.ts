import { modelsThat } from "@gnna/core/models/settings.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { DEFAULTS } from "@gnna/core/study/cell-defaults.ts";
import type { Command } from "commander";
import { list, number } from "../flags/flag-values.ts";
import {
  addParameterFlags,
  addSimulationFlags,
  BASELINE_HELP,
  defaultIterationsHelp,
  MODEL_HELP,
} from "../flags/model-flags.ts";
import { addReadFlags } from "../flags/read-flags.ts";
import { addRunFlags, type RunFlags } from "../flags/run-flags.ts";

const NETWORK = "network file, plain or gzipped, or - for stdin";
const BUDGET =
  "size of the plan: a count (150), or a share of all nodes or edges (5%); with --cost, its cost";
const COST = `for ${modelsThat(({ inputs }) => inputs.takesCosts)}: what each item costs: a node column, an edge column for plans of edges, or degree`;

export function addPlanCommands(program: Command): void {
  addOptimize(program);
  addEvaluate(program);
  addApply(program);
}

function addOptimize(program: Command): void {
  const command = program
    .command("optimize")
    .summary("find whom to vaccinate, or which links to cut")
    .description(
      "Finds the plan that leaves the fewest infected, dead or connected pairs, or the smallest largest component.",
    )
    .argument("<network>", NETWORK)
    .optionsGroup("Problem:")
    .requiredOption("--model <name>", MODEL_HELP)
    .option("--budget <amount>", BUDGET)
    .option(
      "--until <amount>",
      "instead of a budget, the objective to reach: people or pairs (12), or a share of all (1%)",
    )
    .option("--target <kind>", "nodes to vaccinate or edges to cut (default: nodes)")
    .option("--cost <column>", COST)
    .option("--order", "make the plan a priority list, in which every beginning is a good plan");
  addParameterFlags(command)
    .optionsGroup("Search:")
    .option(
      "--method <name>",
      `refined (the walk, then local search; default), gnna (the walk alone), or a baseline: ${BASELINE_HELP}, column:NAME`,
    )
    .option("--effort <factor>", `multiplies the steps of local search (default: ${DEFAULTS.effort})`, number)
    .option("--iterations <steps>", `steps of each walk (default: ${defaultIterationsHelp()})`, number)
    .option("--trials <count>", `independent walks; the best is kept (default: ${DEFAULTS.trials})`, number)
    .option("--layers <count>", `layers of the graph neural network (default: ${DEFAULTS.layers})`, number)
    .option(
      "--runs <count>",
      `for ${modelsThat(isSampled)}: fresh outbreaks that score the plan (default: by the network's size)`,
      number,
    )
    .option("--features <columns>", "further node columns for the walk, separated by commas", list)
    .option(
      "--seed <number>",
      `fixes the plan, on any number of threads (default: ${DEFAULTS.seed})`,
      number,
    );
  addCommonFlags(addOutputFlags(command))
    .addHelpText(
      "after",
      `
Examples:
  gnna optimize contacts.csv --model outbreak --r0 3 --infectious-days 4 --edge-weight minutes --budget 10%
  gnna optimize contacts.csv --model sis --beta 0.1 --mu 0.5 --budget 5% --out plan
  gnna optimize contacts.csv --nodes people.csv --model sird --beta 0.1 --mu 0.5 --budget 2000
  gnna optimize routes.txt --model sis --beta 0.2 --mu 0.5 --target edges --budget 10%
  gnna optimize grid.txt.gz --model dismantling --until 1%
  gnna optimize grid.txt.gz --model pairs --cost degree --budget 10% --order

Ctrl-C writes the best plan so far as plan.unfinished.csv. After that or a crash, the same command
goes on where it stopped.`,
    )
    .action((path, flags) =>
      start(flags, async () => (await import("../actions/plan.ts")).optimizeAction(path, flags)),
    );
}

function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .summary("score a plan")
    .description("Gives the objective of a plan, as a count and as a share.")
    .argument("<network>", NETWORK)
    .optionsGroup("Problem:")
    .requiredOption("--plan <file>", "a table with a node column, or with source and target columns")
    .requiredOption("--model <name>", MODEL_HELP)
    .option("--cost <column>", COST)
    .option("--order", "score the plan as a priority list too: the area under its curve");
  addParameterFlags(command)
    .optionsGroup("Simulation:")
    .option("--simulate", "use Monte Carlo simulation, and give a standard error")
    .option(
      "--replay",
      "with --time-column, run the outbreaks through the recorded contacts in their real order",
    );
  addSimulationFlags(command)
    .option("--seed <number>", `fixes the random draws (default: ${DEFAULTS.seed})`, number)
    .optionsGroup("Output:")
    .option("--json", "print one JSON object");
  addCommonFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  gnna evaluate grid.txt --plan plan/plan.csv --model dismantling
  gnna evaluate contacts.csv --plan plan/plan.csv --model sis --beta 0.1 --mu 0.5 --simulate`,
    )
    .action((path, flags) =>
      start(flags, async () => (await import("../actions/evaluate.ts")).evaluateAction(path, flags)),
    );
}

function addApply(program: Command): void {
  const command = program
    .command("apply")
    .summary("rank another network with saved weights")
    .description(
      "Picks a plan with the weights of an earlier run, and no search. The model and rates default to that run's.",
    )
    .argument("<network>", NETWORK)
    .optionsGroup("Problem:")
    .requiredOption("--weights <file>", "the result.json of an earlier optimize")
    .requiredOption("--budget <amount>", BUDGET)
    .option("--model <name>", MODEL_HELP)
    .option("--cost <column>", COST);
  addCommonFlags(addOutputFlags(addParameterFlags(command)))
    .addHelpText(
      "after",
      "\nExample:\n  gnna apply next-week.csv --weights plan/result.json --budget 5% --out next-plan",
    )
    .action((path, flags) =>
      start(flags, async () => (await import("../actions/plan.ts")).applyAction(path, flags)),
    );
}

async function start(flags: RunFlags, action: () => Promise<void>): Promise<void> {
  await (await import("../run/early-threads.ts")).withEarlyThreads(flags, action);
}

function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option(
      "--out <folder>",
      "gets plan.csv, result.json and report.html (default: a new folder in gnna-out)",
    )
    .option("--force", "replace an earlier result in that folder")
    .option("--json", "print the result as one JSON object; files are then written only with --out");
}

function addCommonFlags(command: Command): Command {
  return addRunFlags(addReadFlags(command));
}
