import { TRANSMISSION_PARAMETERS } from "@gnna/core/models/outbreak/parameters.ts";
import type { Command } from "commander";
import { addParameterFlags } from "../flags/model-flags.ts";
import { addReadFlags } from "../flags/read-flags.ts";

const NETWORK = 'edge list, matrix, Matrix Market, Pajek, GML, GraphML, GEXF or JSON; "-" for standard input';

const INSPECT_EXAMPLES = `
Examples:
  gnna inspect contacts.csv
  gnna inspect contacts.csv --nodes people.xlsx
  gnna inspect meetings.csv --edge-weight minutes --beta 0.001 --infectious-days 4
  gnna inspect routes.dat.gz --columns 3,5 --json`;

const EXPORT_EXAMPLES = `
Nodes or edges get the attribute in_plan. In GEXF the plan is coloured too.

Examples:
  gnna export contacts.csv --plan results/plan.csv --out contacts.gexf
  gnna export contacts.csv --nodes people.csv --plan results/plan.csv --out contacts.graphml`;

export function addNetworkCommands(program: Command): void {
  const inspect = program
    .command("inspect")
    .description("show how a network is read, its components and degrees, and its epidemic threshold")
    .argument("<network>", NETWORK)
    .option("--json", "print one JSON object instead of the summary")
    .addHelpText("after", INSPECT_EXAMPLES);
  addParameterFlags(inspect.optionsGroup("Rates, to show their R0:"), TRANSMISSION_PARAMETERS);
  addReadFlags(inspect).action(async (path, flags) =>
    (await import("../actions/inspect.ts")).inspectNetwork(path, flags),
  );

  const exportCommand = program
    .command("export")
    .description("write a network with its plan marked, as GEXF or GraphML, for Gephi")
    .argument("<network>", NETWORK)
    .option("--plan <file>", "the nodes or edges to mark, such as a plan.csv")
    .requiredOption("--out <file>", "the file to write, ending in .gexf or .graphml")
    .option("--force", "replace an earlier file")
    .addHelpText("after", EXPORT_EXAMPLES);
  addReadFlags(exportCommand).action(async (path, flags) =>
    (await import("../actions/export.ts")).exportNetwork(path, flags),
  );
}
