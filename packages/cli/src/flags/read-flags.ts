import { type Message, message, option } from "@gnna/core/message.ts";

import { DATE_ORDERS, FORMATS, TIME_UNITS } from "@gnna/formats/format-names.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { type Command, InvalidArgumentError, Option } from "commander";
import { list, wholeNumber } from "./flag-values.ts";

const GROUP = "Reading the network (found from the file unless given):";

function twoColumns(text: string): string[] {
  const columns = list(text);
  if (columns.length === 2 && !columns.includes("")) return columns;
  throw new InvalidArgumentError("It must name two columns, such as 3,5 or from,to.");
}

export function addReadFlags(command: Command): Command {
  const flags = [
    new Option("--nodes <table>", "node table (CSV or .xlsx): ids, and columns such as age, beta or mu"),
    new Option("--id-column <column>", "the node table's id column, by name or by number from 1"),
    new Option("--format <name>", "format of the network file").choices(FORMATS),
    new Option("--columns <a,b>", "endpoint columns, by name or by number from 1").argParser(twoColumns),
    new Option(
      "--edge-weight <column>",
      'weights: a column by name or number, or "count" for the rows of a pair',
    ),
    new Option("--time-column <column>", "the time of each contact, by name or number: numbers or dates"),
    new Option("--time-unit <unit>", "unit of times that are plain numbers").choices(TIME_UNITS),
    new Option("--date-order <order>", "whether 01/02/2024 has the day or the month first").choices(
      DATE_ORDERS,
    ),
    new Option("--separator <character>", 'what parts the columns: a character, "tab" or "space"'),
    new Option("--header", "the first row names the columns"),
    new Option("--no-header", "the first row is data"),
    new Option("--bipartite", "the two ends of an edge are two kinds of node, numbered apart"),
    new Option("--skip-lines <count>", "lines to pass over at the top").argParser(wholeNumber(0)),
    new Option("--encoding <name>", "encoding of files that are not Unicode, such as windows-1250"),
  ];
  for (const flag of flags) command.addOption(flag.helpGroup(GROUP));
  return command;
}

/** The read options among a command's flags, without those that were not given. */
export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const { nodes, idColumn, format, columns, separator, header, bipartite, skipLines, encoding } = flags;
  const options = { nodes, idColumn, format, columns, separator, header, bipartite, skipLines, encoding };
  const { edgeWeight, timeColumn, timeUnit, dateOrder } = flags;
  const all = { ...options, edgeWeight, timeColumn, timeUnit, dateOrder };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** For a command that reads the network as the others do, but has no use for a part of it. */
export function unusedFlagNotices(
  flags: ReadOptions,
  keys: (keyof ReadOptions)[],
  reason: string,
): Message[] {
  return keys.flatMap((key) =>
    flags[key] === undefined ? [] : [message`[option-not-used] ${option(key)} is not used: ${{ reason }}.`],
  );
}
