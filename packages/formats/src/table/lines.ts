import { utf8 } from "#platform";
import { LF } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";

export interface Line {
  readonly line: number;
  readonly content: string;
}

/** The lines that are not empty, trimmed. For the formats in which # and quotes are not a table's. */
export function* linesOf({ bytes, firstLine }: Text): Generator<Line> {
  for (let start = 0, line = firstLine; start < bytes.length; line++) {
    const end = bytes.indexOf(LF, start);
    checkLimit("lineBytes", end - start, line);
    const content = utf8(bytes, start, end).trim();
    if (content !== "") yield { line, content };
    start = end + 1;
  }
}
