// What "#platform" is outside Node. WebCrypto will not do, since its hashes are asynchronous.
import { sha256 as digest } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

export function sha256(data: Uint8Array | string): string {
  return bytesToHex(digest(typeof data === "string" ? new TextEncoder().encode(data) : data));
}

export function allowManyListeners(..._signals: AbortSignal[]): void {}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
}
