// What "#platform" is outside Node. node.ts says what each function does.
import { Inflate } from "pako";

/** Few enough bytes to pass as arguments. */
const CHUNK_BYTES = 1 << 14;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const searchable = (bytes: Uint8Array): Uint8Array => bytes;

export const bytesOf = (text: string): Uint8Array => encoder.encode(text);

export function utf8(bytes: Uint8Array, start?: number, end?: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

// The TextDecoder of that name reads windows-1252.
export function latin1(bytes: Uint8Array, start?: number, end?: number): string {
  let text = "";
  for (const chunk of chunksOf(bytes.subarray(start, end))) text += String.fromCharCode(...chunk);
  return text;
}

export function isUtf8(bytes: Uint8Array): boolean {
  const strict = new TextDecoder("utf-8", { fatal: true });
  try {
    for (const chunk of chunksOf(bytes)) strict.decode(chunk, { stream: true });
    strict.decode();
    return true;
  } catch {
    return false;
  }
}

// fflate does not test the checksum, and DecompressionStream refuses a file of several members.
export function gunzip(bytes: Uint8Array, most: number): Uint8Array | undefined {
  const inflate = new Inflate();
  let size = 0;
  inflate.onData = (chunk) => {
    size += chunk.length;
    if (size > most) throw new RangeError("Too large.");
    inflate.chunks.push(chunk);
  };
  try {
    inflate.push(bytes, true);
  } catch (error) {
    if (size > most) return undefined;
    throw error;
  }
  if (inflate.err) throw new Error(inflate.msg);
  return inflate.result;
}

function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
