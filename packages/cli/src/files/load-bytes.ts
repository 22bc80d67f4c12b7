import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { InputError } from "@gnna/core/input-error.ts";

/** The content of a file, or of standard input for "-", unpacked if it is gzipped. */
export async function loadBytes(path: string): Promise<Uint8Array> {
  const bytes = await (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => {
    throw new InputError(`Cannot read ${path}: ${error.message}`);
  });
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
}

export async function loadRows(path: string): Promise<string[][]> {
  const lines = new TextDecoder()
    .decode(await loadBytes(path))
    .trim()
    .split(/\r?\n/);
  return lines.map((line) => line.split(/[\s,]+/));
}
