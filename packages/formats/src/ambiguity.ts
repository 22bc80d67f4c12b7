// A file that can be read in several ways is refused with the options that settle it. Each is tried first, so
// that nobody is sent from one refusal to the next.

import { InputError } from "@gnna/core/input-error.ts";
import { fact, joinWords, type Message, optionValues, type Words, words } from "@gnna/core/message.ts";
import { formatCount } from "@gnna/core/wording.ts";
import type { ReadOptions } from "./read-options.ts";

export interface Remedy {
  readonly options: ReadOptions;
  /** When it is the right one, such as "if it is an edge". */
  readonly when: string;
}

export class Ambiguity extends InputError {
  constructor(
    cause: Message,
    readonly remedies: readonly Remedy[],
    /** What to say if no remedy works. */
    readonly otherwise?: Words,
  ) {
    super(cause);
  }
}

/** `countNodes` reads the file again with more options. */
export async function advise(
  ambiguity: Ambiguity,
  countNodes: (options: ReadOptions) => Promise<number>,
): Promise<InputError> {
  const remedies: (Remedy & { nodes: number })[] = [];
  let ending = ambiguity.otherwise;
  for (const remedy of ambiguity.remedies) {
    try {
      remedies.push({ ...remedy, nodes: await countNodes(remedy.options) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message !== ambiguity.message) ending ??= words`Even ${remedy.when}: ${error}`;
    }
  }
  const advice = remedies.map(
    ({ options, when, nodes }) => words`${optionValues(options)} ${when} (${formatCount(nodes)} nodes)`,
  );
  if (advice.length > 0) ending = words`Say ${joinWords(advice, ", or ")}.${fact({ remedies })}`;
  return new InputError({ code: ambiguity.code, ...words`${ambiguity}${ending ? words` ${ending}` : ""}` });
}
