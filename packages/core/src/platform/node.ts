// What "#platform" is under Node. browser.ts gives the same results elsewhere.
import { createHash } from "node:crypto";
import { setMaxListeners } from "node:events";

/** In hexadecimal. Text is taken as UTF-8. */
export function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Node otherwise warns of a leak from the eleventh listener on. */
export function allowManyListeners(...signals: AbortSignal[]): void {
  setMaxListeners(0, ...signals);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Buffer.from(text, "base64");
}
