// JSON.parse, after one pass that enforces the limits and mends what it would refuse or round: Python's
// NaN and Infinity become null, and whole numbers too long for a double become strings.

import { quoted, refusal, words } from "@gnna/core/wording.ts";
import { bytesOf, latin1, utf8 } from "#platform";
import { LF } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  bytesOf('"\\,:[]{}');
const [ZERO, NINE] = bytesOf("09");
const SAFE_DIGITS = 15;

export function parseJson({ bytes, firstLine }: Text): unknown {
  checkLimit("jsonBytes", bytes.length);
  const json = mended(bytes, firstLine);
  try {
    return JSON.parse(json);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    let line = firstLine;
    for (let at = 0; at < Number(position); at++) if (json.charCodeAt(at) === LF) line++;
    const cause = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, "").replace(/\s+/g, " ");
    throw refusal`[bad-syntax] ${position ? words`Line ${{ line }}` : "The file"} is not valid JSON: ${{ cause }}.`;
  }
}

function mended(bytes: Uint8Array, firstLine: number): string {
  const pieces: string[] = [];
  let [copied, depth, values, line] = [0, 0, 0, firstLine];
  const endsWord = (byte: number) =>
    byte <= 32 || byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_OBJECT;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === LF) line++;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      checkLimit("nesting", ++depth, line);
      values++;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === COMMA) values++;
    else if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte > 32 && byte !== COLON) {
      const start = at;
      while (!endsWord(bytes[at + 1])) at++;
      if (at - start < SAFE_DIGITS && byte >= ZERO && byte <= NINE) continue;
      const word = latin1(bytes, start, at + 1);
      const replacement = /^(NaN|-?Infinity)$/.test(word) ? "null" : /^-?\d{16,}$/.test(word) && `"${word}"`;
      if (!/^(-?\d|(true|false|null)$)/.test(word) && !replacement)
        throw refusal`[bad-syntax] Line ${{ line }} is not valid JSON: it has ${quoted({ word })} where a value
          or a quoted name belongs.`;
      if (!replacement) continue;
      pieces.push(utf8(bytes, copied, start), replacement);
      copied = at + 1;
      checkLimit("jsonValues", pieces.length);
    }
  }
  checkLimit("jsonValues", values);
  return pieces.join("") + utf8(bytes, copied);
}
