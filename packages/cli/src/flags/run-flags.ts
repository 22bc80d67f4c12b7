import type { Command } from "commander";
import { MAX_THREADS } from "./cluster-settings.ts";
import { wholeNumber } from "./flag-values.ts";
import { addNatsFlags, type NatsFlags } from "./nats-flags.ts";

export interface RunFlags extends NatsFlags {
  readonly threads?: number;
}

/** The flags that say where a command's tasks run. */
export function addRunFlags(command: Command): Command {
  command
    .optionsGroup("Where to run:")
    .option("--threads <count>", "local threads (default: one for each CPU)", wholeNumber(1, MAX_THREADS));
  return addNatsFlags(command);
}
