// Errors and notices as plain data. They become text last, since each front end spells options in its own way.
import type { z } from "zod";
import type { codedSchema, messageSchema } from "./message-schemas.ts";

export type Message = z.infer<typeof messageSchema>;
export type Words = Omit<Message, "code">;
/** A message as programs get it. */
export type Coded = z.infer<typeof codedSchema>;

/** Text is printed, other words are taken in, and an object such as `{ budget }` is printed and kept as a fact. */
export type Hole = string | number | Words | Record<string, unknown>;

/** A template may be wrapped: a line break and its indent are one space. */
export function words(texts: readonly string[], ...holes: Hole[]): Words {
  return merged(texts.flatMap((text, at) => [text.replace(/\n */g, " "), holes[at] ?? ""]));
}

function merged(holes: readonly Hole[]): Words {
  const pieces = holes.map(wordsOf);
  return {
    facts: Object.assign({}, ...pieces.map(({ facts }) => facts)),
    options: [...new Set(pieces.flatMap(({ options }) => options))],
    parts: pieces.flatMap(({ parts }) => parts).filter((part) => part !== ""),
  };
}

function wordsOf(hole: Hole): Words {
  if (typeof hole !== "object") return { facts: {}, options: [], parts: [String(hole)] };
  return "parts" in hole ? (hole as Words) : fact(hole, String(Object.values(hole)[0]));
}

/** Facts, and the text that stands for them. JSON must hold them as they are, so they go through it. */
export function fact(facts: Record<string, unknown>, text = ""): Words {
  return { facts: JSON.parse(JSON.stringify(facts)), options: [], parts: [text] };
}

/** A template that starts with its code, as in `[no-edges] There are none.` A code names a cause, in every later release too. */
export function message([first, ...texts]: readonly string[], ...holes: Hole[]): Message {
  const end = first.indexOf("] ");
  return { code: first.slice(1, end), ...words([first.slice(end + 2), ...texts], ...holes) };
}

export function joinWords(list: readonly Hole[], separator: string): Words {
  return merged(list.flatMap((each, at) => (at > 0 ? [separator, each] : [each])));
}

/** The same message, led by the file or the part of a study that it is about. */
export function within(place: Hole, inner: Message): Message {
  return { code: inner.code, ...words`${place}: ${inner}` };
}

/** Options with values, to be given together. */
export function optionValues(options: object): Words {
  return { facts: {}, options: Object.keys(options), parts: [{ options: { ...options } }] };
}

export function option(name: string, value: unknown = null): Words {
  return optionValues({ [name]: value });
}

/** An option as a word, which the command too writes without dashes. */
export function optionName(name: string): Words {
  return { ...option(name), parts: [{ options: { [name]: null }, bare: true }] };
}
