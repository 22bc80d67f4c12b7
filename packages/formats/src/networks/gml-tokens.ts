import { refusal } from "@gnna/core/wording.ts";
import { bytesOf, latin1, utf8 } from "#platform";
import { LF } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";

const [OPEN, CLOSE, QUOTE, HASH, BACKSLASH] = bytesOf('[]"#\\');
const ENTITIES = new Map(Object.entries({ amp: "&", quot: '"', lt: "<", gt: ">", apos: "'" }));

/** Splits GML into brackets, words and quoted strings. */
export class GmlTokens {
  line: number;
  /** The text of the last word or string. */
  value = "";
  private at = 0;
  private readonly bytes: Uint8Array;

  constructor({ bytes, firstLine }: Text) {
    this.bytes = bytes;
    this.line = firstLine;
  }

  next(): "[" | "]" | "word" | "string" | "end" {
    const { bytes } = this;
    while (this.at < bytes.length && (bytes[this.at] <= 32 || bytes[this.at] === HASH)) {
      if (bytes[this.at] === HASH) this.at = bytes.indexOf(LF, this.at);
      if (bytes[this.at++] === LF) this.line++;
    }
    if (this.at === bytes.length) return "end";
    const start = this.at++;
    if (bytes[start] === OPEN) return "[";
    if (bytes[start] === CLOSE) return "]";
    if (bytes[start] === QUOTE) return this.readString();
    while (
      bytes[this.at] > 32 &&
      bytes[this.at] !== OPEN &&
      bytes[this.at] !== CLOSE &&
      bytes[this.at] !== QUOTE
    )
      this.at++;
    this.value = this.text(start, this.at);
    return "word";
  }

  private readString(): "string" {
    const { bytes, line } = this;
    const start = this.at;
    for (; bytes[this.at] !== QUOTE || this.isEscaped(); this.at++) {
      if (this.at === bytes.length)
        throw refusal`[unclosed-quote] Line ${{ line }} has a quote (") that is never closed.`;
      if (bytes[this.at] === LF) this.line++;
    }
    this.value = this.text(start, this.at++)
      .replaceAll('\\"', '"')
      .replace(/&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,4});/gi, decodeEntity);
    return "string";
  }

  /** GML has no escapes, but some programs write \" all the same. A path may also end in a backslash. */
  private isEscaped(): boolean {
    const { bytes, at } = this;
    return (
      bytes[at - 1] === BACKSLASH && !/^(\s*\]|\s*\n|\s+\w+\s+["\d[-])/.test(latin1(bytes, at + 1, at + 40))
    );
  }

  private text(start: number, end: number): string {
    checkLimit("lineBytes", end - start, this.line);
    return utf8(this.bytes, start, end);
  }
}

function decodeEntity(entity: string, name: string): string {
  if (!name.startsWith("#")) return ENTITIES.get(name) ?? entity;
  const code = Number(`0${name.slice(1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}
