// Brings text of any encoding to UTF-8 with line feeds, which is all that the readers know.

import { type Message, message, option, quoted, refusal } from "@gnna/core/wording.ts";
import { bytesOf, isUtf8, latin1, searchable, utf8 } from "#platform";
import { checkLimit } from "../limits.ts";
import { hexStart, joined } from "./byte-arrays.ts";

export interface DecodedText {
  /** UTF-8 with no byte-order mark. Every line, the last one too, ends in LF or CR LF. */
  readonly bytes: Uint8Array;
  readonly encoding: string;
  readonly notices: readonly Message[];
}

export const LF = 10;
const CR = 13;
const MARK = bytesOf("\ufeff");
const CHUNK_BYTES = 1 << 24;
/** Western words hold few accented letters in a row. Longer runs mean another script. */
const LONGEST_WESTERN_RUN = 3;

/** `encoding` applies only to a file that is not Unicode, so one setting serves all the files of a run. */
export function decodeText(file: Uint8Array, encoding?: string): DecodedText {
  const decoded = toUtf8(searchable(file), encoding === undefined ? undefined : decoderOf(encoding).encoding);
  const bytes = withLineFeeds(withoutMarks(decoded.bytes));
  const nul = bytes.indexOf(0);
  if (nul >= 0)
    throw refusal`[binary-file] Line ${{ line: lineAt(bytes, nul) }} holds a NUL byte: the file is binary or
      damaged, not text.`;
  return { notices: [], ...decoded, bytes };
}

export function lineAt(bytes: Uint8Array, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (bytes[at] === LF) line++;
  return line;
}

function toUtf8(
  bytes: Uint8Array,
  given?: string,
): { bytes: Uint8Array; encoding: string; notices?: Message[] } {
  const wide = wideEncoding(bytes);
  if (wide) return { bytes: transcode(bytes, wide), encoding: wide };
  if (isUtf8(bytes) || bytes.includes(0)) return { bytes, encoding: "utf-8" };
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(latin1(bytes, 0, 200))?.[1];
  const named = given ?? declared;
  return named ? { bytes: transcode(bytes, named), encoding: named.toLowerCase() } : fromWestern(bytes);
}

/** UTF-16 shows by its byte-order mark, or by the zero byte beside each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const start = hexStart(bytes, 6);
  if (/^(fffe0000|0000feff)/.test(start)) throw refusal`[utf-32] The text is UTF-32. Save it as UTF-8.`;
  if (/^(fffe|((?!00)..00){3})/.test(start)) return "utf-16le";
  if (/^(feff|(00(?!00)..){3})/.test(start)) return "utf-16be";
}

function decoderOf(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw refusal`[unknown-encoding] ${quoted({ encoding })} is no known encoding. Examples: windows-1250, shift_jis, gbk.`;
  }
}

// Always streamed: otherwise some releases of Node 20 decode windows-1252 as Latin-1.
const STREAM = { stream: true };

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = decoderOf(encoding);
  const chunks: Uint8Array[] = [];
  try {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      chunks.push(bytesOf(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), STREAM)));
    }
    decoder.decode();
  } catch {
    throw refusal`[wrong-encoding] The text is not valid ${{ encoding }}. Name its encoding
      (${option("encoding")}), or save it as UTF-8.`;
  }
  checkLimit(
    "fileBytes",
    chunks.reduce((size, chunk) => size + chunk.length, 0),
  );
  return joined(...chunks);
}

/** Keeps what is UTF-8 and reads the rest as windows-1252, since files get edited under both. */
function fromWestern(bytes: Uint8Array) {
  const decoder = decoderOf("windows-1252");
  const chunks: Uint8Array[] = [];
  let firstAt = -1;
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + CHUNK_BYTES, bytes.length);
    for (let more = 0; more < 3 && (bytes[end] & 0xc0) === 0x80; more++) end++;
    const text = latin1(bytes, start, end).replace(/[\x80-\xff]+/g, (run, at) => {
      const runBytes = bytes.subarray(start + at, start + at + run.length);
      if (isUtf8(runBytes)) return utf8(runBytes);
      if (run.length > LONGEST_WESTERN_RUN)
        throw refusal`[wrong-encoding] Line ${{ line: lineAt(bytes, start + at) }} is not UTF-8. Name the file's
          encoding, such as ${option("encoding", "windows-1251")}, or save it as UTF-8.`;
      if (firstAt < 0) firstAt = start + at;
      return decoder.decode(runBytes, STREAM);
    });
    chunks.push(bytesOf(text));
  }
  const notice = message`[encoding-guessed] Line ${{ line: lineAt(bytes, firstAt) }} is not UTF-8, so it is read
    as windows-1252. If names look wrong, set ${option("encoding")}.`;
  return { bytes: joined(...chunks), encoding: "windows-1252", notices: [notice] };
}

/** Drops the end-of-file mark of DOS and the byte-order marks, of which joined files have several. */
function withoutMarks(text: Uint8Array): Uint8Array {
  let bytes = text.subarray(0, text.at(-1) === 0x1a ? -1 : undefined);
  const isMark = (at: number) =>
    bytes[at] === MARK[0] && bytes[at + 1] === MARK[1] && bytes[at + 2] === MARK[2];
  let later = bytes.indexOf(MARK[0], 1);
  while (later >= 0 && !isMark(later)) later = bytes.indexOf(MARK[0], later + 1);
  if (later < 0) return bytes.subarray(isMark(0) ? 3 : 0);
  bytes = joined(bytes);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (isMark(at) && (size === 0 || bytes[size - 1] === LF)) at += 2;
    else bytes[size++] = bytes[at];
  }
  return bytes.subarray(0, size);
}

function withLineFeeds(text: Uint8Array): Uint8Array {
  let bytes = text.at(-1) === LF ? text : joined(text, Uint8Array.of(LF));
  const first = bytes.indexOf(CR);
  for (let at = first; first >= 0 && at < bytes.length; at++) {
    if (bytes[at] !== CR || bytes[at + 1] === LF || (bytes[at + 1] === CR && bytes[at + 2] === LF)) continue;
    if (bytes === text) bytes = joined(text);
    bytes[at] = LF;
  }
  return bytes;
}
