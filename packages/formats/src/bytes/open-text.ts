import { refusal } from "@gnna/core/wording.ts";
import { latin1 } from "#platform";
import { checkLimit } from "../limits.ts";
import { joined } from "./byte-arrays.ts";
import { type DecodedText, decodeText, LF } from "./decode-text.ts";
import { unpack } from "./unpack.ts";

/** A file's content, and the name that messages call it by. */
export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Text extends DecodedText {
  readonly wrappings: readonly string[];
  /** The files beside it in a zip archive. */
  readonly otherFiles?: readonly string[];
  /** The number that the first line has in the file. */
  readonly firstLine: number;
  /** What a first line such as "sep=;" declares for Excel. */
  readonly separator?: string;
}

interface TextOptions {
  readonly encoding?: string;
  readonly skipLines?: number;
  /** In a workbook, a sheet whose name matches is preferred. */
  readonly sheet?: RegExp;
}

/** Unpacks and decodes a file. The first step of every reader. */
export async function openText(
  file: Uint8Array,
  { encoding, skipLines = 0, sheet }: TextOptions = {},
): Promise<Text> {
  checkLimit("fileBytes", file.length);
  const unpacked = await unpack(file, sheet);
  const decoded = decodeText(withDigitsForBytes(unpacked.bytes), encoding);
  let { bytes } = decoded;
  // Text copied from a README or a chat comes with its code fence.
  const fenced = /^```[\w-]*\r?\n/.test(latin1(bytes, 0, 30));
  const closingFence = fenced
    ? bytes.findLastIndex((byte, at) => byte === LF && latin1(bytes, at, at + 4) === "\n```")
    : -1;
  if (closingFence >= 0) bytes = bytes.subarray(0, closingFence + 1);
  const separator = /^"?sep=([\t,;|])/i.exec(latin1(bytes, 0, 6))?.[1];
  const skipped = Math.max(skipLines, fenced || separator ? 1 : 0);
  let start = 0;
  for (let line = 0; line < skipped && start < bytes.length; line++) start = bytes.indexOf(LF, start) + 1;
  bytes = bytes.subarray(start);
  if (bytes.every((byte) => byte <= 32)) {
    throw skipLines > 0
      ? refusal`[empty-file] There is nothing after line ${{ line: skipLines }}.`
      : refusal`[empty-file] The file is empty.`;
  }
  return {
    bytes,
    encoding: decoded.encoding,
    wrappings: unpacked.wrappings,
    otherFiles: unpacked.otherFiles,
    firstLine: skipped + 1,
    separator,
    notices: [...unpacked.notices, ...decoded.notices],
  };
}

/** graph-tool writes the booleans of a GML file as the bytes 0 and 1, which no text may hold. */
function withDigitsForBytes(bytes: Uint8Array): Uint8Array {
  if (!/^\s*graph\s*\[/.test(latin1(bytes, 0, 30))) return bytes;
  const text = joined(bytes);
  for (let at = 1; at < text.length; at++) if (text[at] <= 1 && text[at - 1] === 32) text[at] += 48;
  return text;
}
