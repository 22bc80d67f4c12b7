import { sha256 } from "#platform";

export function hashBytes(bytes: Uint8Array): string {
  return sha256(bytes);
}

/** The SHA-256 of plain data and typed arrays, whatever the order of object keys. */
export function hashValue(value: unknown): string {
  return sha256(JSON.stringify(value, canonical));
}

function canonical(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) {
    return hashBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  }
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
