// All that a message is written with.
import { InputError } from "./input-error.ts";
import { fact, type Hole, type Message, message, type Words, within, words } from "./message.ts";

export * from "./message.ts";

const LONGEST_QUOTE = 60;

/** As `message`, for bad input. */
export function refusal(texts: readonly string[], ...holes: Hole[]): InputError {
  return new InputError(message(texts, ...holes));
}

/** A user's text inside a message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function quoteList(texts: readonly string[], most = 8): string {
  return [...texts.slice(0, most).map(quote), ...(texts.length > most ? ["…"] : [])].join(", ");
}

/** A fact that is a user's text, or a list of them. */
export function quoted(facts: Record<string, string | readonly string[]>, most?: number): Words {
  return fact(facts, quoteList(Object.values(facts).flat(), most));
}

export const nodeFact = (node: string | number): Words => fact({ node }, JSON.stringify(node));

export function counted(facts: Record<string, number>): Words {
  return fact(facts, formatCount(Object.values(facts)[0]));
}

/** A notice such as "Weights ignored: 12.", or none when the count is 0. */
export function countNotice(code: string, what: string, count: number, detail?: Hole): Message[] {
  const text = words`${what}: ${counted({ count })}${detail ? words` (${detail})` : ""}.`;
  return count > 0 ? [{ code, ...text }] : [];
}

/** Starts the message of any InputError with the name of the file at fault. */
export async function inFile<T>(file: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(within({ file }, error)) : error;
  }
}
