// Streams XML through saxes, which fetches nothing and expands no entity that a document defines.

import { type Message, message, refusal } from "@gnna/core/wording.ts";
import { SaxesParser } from "saxes";
import { lineAt } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";

export interface XmlElement {
  /** In lower case, without a namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: XmlElement;
  readonly line: number;
  /** The text directly inside, complete when the element closes. */
  text: string;
}

const EMPTY_ID = "(empty)";
const CHUNK_BYTES = 1 << 16;

export function walkXml(
  { bytes, firstLine }: Text,
  root: string,
  visitor: { open(element: XmlElement): void; close?(element: XmlElement): void },
): void {
  // XML allows nothing before its declaration, but files often have an empty line there.
  const start = bytes.findIndex((byte) => byte > 32);
  const linesBefore = firstLine + lineAt(bytes, start) - 2;
  const parser = new SaxesParser<{ xmlns: false }>({ xmlns: false });
  const line = () => parser.line + linesBefore;
  let current: XmlElement | undefined;
  let depth = 0;
  let bytesSinceTag = 0;

  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
    const advice = cause.includes("entity")
      ? " Write & as &amp;. gnna expands no entities of a document's own."
      : "";
    throw refusal`[bad-syntax] Line ${{ line: line() }} is not well-formed XML: ${{ cause }}.${advice}`;
  });
  parser.on("opentag", (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1).toLowerCase();
    if (depth === 0 && name !== root)
      throw refusal`[wrong-format] The XML's root is <${name.slice(0, 60)}>, not <${{ root }}>.`;
    checkLimit("nesting", ++depth, line());
    bytesSinceTag = 0;
    current = { name, attributes: tag.attributes, parent: current, line: line(), text: "" };
    visitor.open(current);
  });
  const addText = (text: string) => {
    if (current && (current.text !== "" || text.trim() !== "")) current.text += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    if (current) visitor.close?.(current);
    current = current?.parent;
    depth--;
  });

  const decoder = new TextDecoder();
  for (let at = start; at < bytes.length; at += CHUNK_BYTES) {
    checkLimit("lineBytes", bytesSinceTag, line());
    bytesSinceTag += CHUNK_BYTES;
    parser.write(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true }));
  }
  parser.close();
}

export function requiredAttribute({ name, attributes, line }: XmlElement, attribute: string): string {
  const value = attributes[attribute];
  if (value) return value;
  // networkx writes the node "" as it is. No table or plan could name it so.
  if (value === "") return EMPTY_ID;
  throw refusal`[missing-attribute] The <${{ name }}> at line ${{ line }} has no ${{ attribute }}.`;
}

export const emptyIdNotice = (ids: readonly string[]): Message[] =>
  ids.includes(EMPTY_ID) ? [message`[empty-id] A node with an empty id is named ${{ id: EMPTY_ID }}.`] : [];
