import { type Bounds, isWithin, POSITIVE_PROBABILITY, PROBABILITY } from "@gnna/core/problem/bounds.ts";
import { type Command, InvalidArgumentError } from "commander";
import { number, wholeNumber } from "../flags/flag-values.ts";
import { addReadFlags } from "../flags/read-flags.ts";

const MAX_SIZE = 10_000_000;

const EXAMPLES = `
Examples:
  gnna generate contact --size 20000 --out town
  gnna optimize town/network.txt --nodes town/nodes.csv --model sird --beta 0.1 --mu 0.5 --budget 10%

  gnna generate contact --matrix contact_matrix_85.csv --ages age_distribution_85.csv
  gnna generate barabasi-albert --size 100000 --degree 6 --beta 0.2 --mu 0.5
  gnna generate rates airline.txt --beta 0.2 --mu 0.5 --out airline-rates.csv`;

function numberThat(allows: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    if (allows(number(text))) return number(text);
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

const positive = numberThat((value) => value > 0, "above 0");
const within = (bounds: Bounds) => numberThat((value) => isWithin(bounds, value), bounds.expected);
const share = within(PROBABILITY);
const rate = within(POSITIVE_PROBABILITY);

function addCommonFlags(command: Command): Command {
  return command
    .option("--beta <chance>", "draw each node's chance to infect, per step, from 0 up to this", rate)
    .option("--mu <chance>", "draw each node's chance to recover, per step, from 0 up to this", rate)
    .option("--seed <number>", "the same seed gives the same files", wholeNumber(0), 1)
    .option("--force", "replace earlier files")
    .option("--json", "print one JSON object instead of the summary");
}

export function addGenerateCommand(program: Command): void {
  const generate = program
    .command("generate")
    .description("make a contact network, a random graph, or per-node rates")
    .addHelpText("afterAll", EXAMPLES);

  const addNetwork = (kind: string, description: string, addOwnFlags: (command: Command) => Command) => {
    const command = generate
      .command(kind)
      .description(description)
      .option("--size <count>", "the number of nodes", wholeNumber(2, MAX_SIZE), 10_000);
    addOwnFlags(command).option("--out <folder>", "where network.txt, nodes.csv and about.txt go", kind);
    addCommonFlags(command).action(async (flags) =>
      (await import("../actions/generate-network.ts")).generateNetwork({ ...flags, kind }),
    );
  };
  const addDegree = (command: Command) =>
    command.option("--degree <mean>", "the mean number of edges at a node", positive, 6);

  addNetwork(
    "contact",
    "people with ages and fatality ratios, who meet as a contact matrix says",
    (command) =>
      command
        .option("--matrix <file>", "mean contacts of one person (row) with each age (default: synthetic)")
        .option("--ages <file>", "each age and its number of people, to go with --matrix"),
  );
  addNetwork("erdos-renyi", "every pair is linked with the same chance", addDegree);
  addNetwork("barabasi-albert", "growth by preferential attachment, which makes hubs", addDegree);
  addNetwork("watts-strogatz", "a small world: a ring with some edges rewired", (command) =>
    addDegree(command).option("--rewire <chance>", "the chance that an edge is rewired", share, 0.1),
  );
  addNetwork("communities", "groups with more edges inside than between them", (command) =>
    addDegree(command)
      .option("--communities <count>", "the number of groups", wholeNumber(1), 10)
      .option("--within <share>", "the share of edges drawn inside a group", share, 0.9),
  );

  const rates = generate
    .command("rates")
    .description("draw beta and mu for each node of a network, as a node table")
    .argument("<network>", "network file, or - for standard input")
    .option("--out <file>", "where the table goes", "rates.csv");
  addReadFlags(addCommonFlags(rates)).action(async (network, flags) =>
    (await import("../actions/generate-rates.ts")).generateRates(network, flags),
  );
}
