import { refusal } from "@gnna/core/wording.ts";
import { CsvError, type Info, parse } from "#csv-parse";
import { latin1 } from "#platform";
import { LF, lineAt } from "../bytes/decode-text.ts";
import { LIMITS } from "../limits.ts";

/** The first row of `bytes`, with the number of bytes and lines that it takes. */
export function parseQuotedRow(bytes: Uint8Array, separator: string, line: number) {
  const spaced = separator === " ";
  // R and networkx escape a quote with a backslash where spreadsheets double it.
  const firstLine = latin1(bytes, 0, Math.min(bytes.indexOf(LF), LIMITS.lineBytes.most));
  const escapes = firstLine.includes('\\"') ? ['"', "\\"] : ['"'];
  for (const escapeMark of escapes) {
    try {
      const [{ record, info }] = parse(bytes.subarray(0, LIMITS.lineBytes.most), {
        delimiter: spaced ? [" ", "\t"] : separator === "\n" ? "\0" : separator,
        record_delimiter: ["\r\n", "\n"],
        escape: escapeMark,
        trim: !spaced && separator !== "\t",
        info: true,
        to: 1,
      }) as unknown as { record: string[]; info: Info }[];
      if (bytes[info.bytes - 1] !== LF) break;
      const cells = spaced ? record.filter((cell) => cell !== "") : record;
      return { cells, size: info.bytes, lines: lineAt(bytes, info.bytes) - 1 };
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
  }
  throw refusal`[unclosed-quote] Line ${{ line }} has a quote (") that is not closed where its cell ends. Inside
    a quoted cell, write a quote as "".`;
}
