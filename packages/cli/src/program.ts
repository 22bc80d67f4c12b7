// Files under commands/ only declare flags and help. They import their work from actions/ when it is
// needed, which keeps `gnna --help` quick.
import { Command } from "commander";
import { version } from "../../../package.json";
import { addClusterCommands } from "./commands/cluster.ts";
import { addGenerateCommand } from "./commands/generate.ts";
import { addNetworkCommands } from "./commands/network.ts";
import { addPlanCommands } from "./commands/plan.ts";
import { addStudyCommands } from "./commands/study.ts";
import { refuseRepeatedFlags } from "./flags/repeated-flags.ts";

const EXAMPLES = `
Examples:
  gnna inspect contacts.csv
  gnna optimize contacts.csv --model outbreak --r0 3 --infectious-days 4 --budget 10%
  gnna optimize grid.txt --model dismantling --until 1%
  gnna sweep study.yaml --out results

Run "gnna COMMAND --help" for a command's flags, units and examples.`;

export function createProgram(): Command {
  const program = new Command("gnna")
    .description("Finds whom to vaccinate, or which links to cut, in a contact network.")
    .version(version)
    .exitOverride()
    .addHelpText("after", EXAMPLES);
  addPlanCommands(program);
  addNetworkCommands(program);
  addStudyCommands(program);
  addGenerateCommand(program);
  addClusterCommands(program);
  refuseRepeatedFlags(program);
  return program;
}
