// Puts messages into words: with the command's flags, a study file's keys, or the library's options.
import { type Coded, type Message, message, type Words } from "./message.ts";

export type Spelling = "flags" | "keys" | "options";

const FLAGS: Record<string, string> = { replicas: "--sis-replicas", natsReplicas: "--replicas" };
const KEYS: Record<string, string> = { budget: "budgets", method: "methods", seed: "seeds" };

/** Such as "--infectious-days" for infectiousDays. */
export function flagOf(name: string): string {
  return FLAGS[name] ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function typed(value: unknown): string {
  return typeof value === "string" && !/^[\w.%-]+$/.test(value) ? JSON.stringify(value) : String(value);
}

const SPELLINGS: Record<Spelling, (name: string, value: unknown) => string> = {
  flags(name, value) {
    if (value === false) return `--no-${flagOf(name).slice(2)}`;
    return value === null || value === true ? flagOf(name) : `${flagOf(name)} ${typed(value)}`;
  },
  keys(name, value) {
    const text = Array.isArray(value) ? `[${value.map(typed).join(", ")}]` : typed(value);
    return `${KEYS[name] ?? name}:${value === null ? "" : ` ${text}`}`;
  },
  options(name, value) {
    const inNats = name === "namespace" ? name : /^nats([A-Z].*)/.exec(name)?.[1].toLowerCase();
    return `${inNats ? `nats.${inNats}` : name}${value === null ? "" : `: ${JSON.stringify(value)}`}`;
  },
};

export function spell({ parts }: Words, spelling: Spelling): string {
  const texts = parts.map((part) => {
    if (typeof part === "string") return part;
    return Object.entries(part.options)
      .map(([name, value]) => (part.bare ? name : SPELLINGS[spelling](name, value)))
      .join(spelling === "flags" ? " " : ", ");
  });
  return texts.join("");
}

export function coded(each: Message, spelling: Spelling): Coded {
  return { code: each.code, message: spell(each, spelling), facts: each.facts, options: each.options };
}

export interface NoticeFields {
  notices: string[];
  codedNotices: Coded[];
}

/** The two fields that hold a result's notices. */
export function noticeFields(notices: readonly Message[], spelling: Spelling): NoticeFields {
  const codedNotices = notices.map((notice) => coded(notice, spelling));
  return { notices: codedNotices.map(({ message }) => message), codedNotices };
}

/** Notices that are in words already. Those that an earlier release stored have no code of their own. */
export function noticesIn(held: { notices?: readonly string[]; codedNotices?: readonly Coded[] }): Message[] {
  const known = new Map(held.codedNotices?.map(({ message, ...rest }) => [message, rest]));
  return (held.notices ?? []).map((text) => ({ ...message`[other] ${text}`, ...known.get(text) }));
}

/** Each notice once, at its first place. */
export function distinctNotices(notices: readonly Message[]): Message[] {
  return [...new Map(notices.map((notice) => [spell(notice, "keys"), notice])).values()];
}
