import type { Command } from "commander";
import { list } from "./flag-values.ts";

/** Commander lets the last of a repeated flag win, so the first would vanish. Lists add up instead. */
export function refuseRepeatedFlags(command: Command): void {
  const earlier = new Map<string, { value: string; flag?: string }>();
  for (const option of command.options.filter(({ parseArg }) => parseArg !== list)) {
    // --header and --no-header share their key.
    const key = option.attributeName();
    command.on(`option:${option.name()}`, (text?: string) => {
      const value = JSON.stringify(command.getOptionValue(key));
      const { value: first = value, flag } = earlier.get(key) ?? {};
      if (value !== first) {
        // A value may be a password, so the message leaves it out.
        const cause =
          text === undefined
            ? `${flag} and ${option.long} contradict each other`
            : `${option.long} is given twice, with different values`;
        command.error(`error: ${cause}. Give only one.`);
      }
      earlier.set(key, { value, flag: option.long });
    });
  }
  command.commands.forEach(refuseRepeatedFlags);
}
