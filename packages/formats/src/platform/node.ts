// What "#platform" is under Node. browser.ts gives the same results elsewhere.
import { gunzipSync } from "node:zlib";

export { isUtf8 } from "node:buffer";

const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The same memory, in the class that searches it fastest. Its `slice` and `toString` differ between platforms. */
export const searchable: (bytes: Uint8Array) => Uint8Array = bufferOf;

/** As UTF-8. */
export function bytesOf(text: string): Uint8Array {
  return Buffer.from(text);
}

export function utf8(bytes: Uint8Array, start?: number, end?: number): string {
  return bufferOf(bytes).toString("utf8", start, end);
}

/** One character for each byte. */
export function latin1(bytes: Uint8Array, start?: number, end?: number): string {
  return bufferOf(bytes).toString("latin1", start, end);
}

/** Undefined if there would be more than `most` bytes. Throws if the data is damaged. */
export function gunzip(bytes: Uint8Array, most: number): Uint8Array | undefined {
  try {
    return gunzipSync(bytes, { maxOutputLength: most, chunkSize: 1 << 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") throw error;
  }
}
