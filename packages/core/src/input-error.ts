import { type Message, message, words } from "./message.ts";
import { spell } from "./spelling.ts";

/** The caller's input is at fault. The message names the cause, and the command exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Names the cause, such as "budget-too-large". */
  declare readonly code: string;
  /** The values that the message tells of, such as its file and line. */
  declare readonly facts: Record<string, unknown>;
  /** The options that the message refers to. */
  declare readonly options: string[];
  declare readonly parts: Message["parts"];

  constructor(cause: string | Message = "", errorOptions?: ErrorOptions) {
    const isMessage = typeof cause === "object" && cause !== null && "parts" in cause;
    const { code, facts, options, parts } = isMessage ? cause : message`[bad-input] ${String(cause)}`;
    super(spell({ facts, options, parts }, "options"), errorOptions);
    Object.assign(this, { code, facts, options });
    Object.defineProperty(this, "parts", { value: parts });
  }
}

/** Whatever was thrown, as a message. */
export function messageOf(error: unknown): Message {
  if (error instanceof InputError) return { code: error.code, ...words`${error}` };
  return message`[failure] ${error instanceof Error ? error.message : String(error)}`;
}
