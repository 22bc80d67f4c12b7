// Models read node columns by name. A name that is close to one of theirs is taken for it or asked about:
// passed over, "Eligible?" would have the wrong people vaccinated.

import { type Message, message, quoted, refusal } from "@gnna/core/wording.ts";
import { wordsOf } from "../table/column-names.ts";
import { middlesOfBands } from "./age-bands.ts";

export interface TypedColumns {
  readonly columns: Map<string, Float64Array>;
  readonly textColumns: Map<string, readonly string[]>;
  readonly notices: Message[];
}

interface Meaning {
  /** The word that carries it, and those that may stand beside that word without changing it. */
  readonly word: RegExp;
  readonly fillers: string;
  readonly isYesOrNo?: boolean;
}

const ANSWER = "is yes no y n true false t f 0 1 or flag status bool";
const RATE = "rate per day daily step value prob probability i node";
const MEANINGS: Record<string, Meaning> = {
  age: { word: /^ages?(years?|yrs?)?$/, fillers: "in year years yr yrs y old person patient participant" },
  eligible: {
    word: /^(is)?(in|non|not|un)?(el+|il)[ei]g[aei]?bi?l(e|ity)?$/,
    fillers: `${ANSWER} for vaccine vaccination vax`,
    isYesOrNo: true,
  },
  immune: { word: /^(is)?(non|not)?im+un(e|ity)?$/, fillers: `${ANSWER} already prior`, isYesOrNo: true },
  efficacy: { word: /^ef+[ie]cac(y|ity)$/, fillers: "vaccine vax value" },
  ifr: { word: /^ifr$/, fillers: "value infection fatality ratio rate" },
  beta: { word: /^(beta|β)$/, fillers: `${RATE} infection transmission` },
  mu: { word: /^(mu|μ)$/, fillers: `${RATE} recovery` },
  // The risk of a dose is easily mistaken for that of the disease.
  risk: { word: /^risk$/, fillers: "" },
};
const BAND_WORDS = "band bands group groups grp class range bracket cat category";
const NEGATED = /^(is)?(in|non|not|un)[ei]/;

/** Adds the columns that the models know, from those whose names or cells are close. The originals stay. */
export function addKnownColumns(typed: TypedColumns): void {
  const { columns, textColumns, notices } = typed;
  const names = [...columns.keys(), ...textColumns.keys()];
  if (takeBands(typed, "age")) {
    if (!names.includes("age band")) textColumns.set("age band", textColumns.get("age") ?? []);
    textColumns.delete("age");
  }
  for (const [known, { word, fillers, isYesOrNo }] of Object.entries(MEANINGS)) {
    if (names.includes(known)) continue;
    const close = names.filter((name) => wordsOf(name).some((part) => word.test(part)));
    const meansIt = (name: string, allowed = fillers): boolean =>
      wordsOf(name).every(
        (part) => (word.test(part) && !NEGATED.test(part)) || allowed.split(" ").includes(part),
      ) &&
      // "No" alone turns the meaning round.
      wordsOf(name).includes("no") === wordsOf(name).includes("yes");
    const holdsAnswers = (name: string): boolean =>
      columns.get(name)?.every((value) => value === 0 || value === 1 || Number.isNaN(value)) === true;
    // A level of immunity is no yes or no. Text is taken, so that the model refuses it by node.
    const fits = (name: string): boolean =>
      isYesOrNo ? holdsAnswers(name) || (textColumns.has(name) && !/ity/.test(name)) : columns.has(name);
    const [taken, ...more] = close.filter((name) => meansIt(name) && fits(name));
    const isClear = taken !== undefined && more.length === 0;
    const banded = known === "age" ? close.filter((name) => meansIt(name, `${fillers} ${BAND_WORDS}`)) : [];
    if (!isClear && banded.some((name) => takeBands(typed, name))) continue;

    if (isClear) {
      const values = columns.get(taken);
      if (values) columns.set(known, values);
      else textColumns.set(known, textColumns.get(taken) ?? []);
      notices.push(
        message`[column-guessed] The node column ${quoted({ column: taken })} is read as ${known}.`,
      );
    } else if (known === "eligible" && close.some(holdsAnswers)) {
      // Only here would a wrong guess give a dose to someone who must not have one.
      throw refusal`[ambiguous-node-column] It is unclear whether
        ${quoted({ names: close.filter(holdsAnswers) })} says who is ${known}. Name one column "${known}", with
        yes for those who are, or give it a name without that word.`;
    } else if (close.length > 0) {
      notices.push(
        message`[ambiguous-node-column] No column is read as ${known}. If ${quoted({ close })} is meant, name it
          "${known}".`,
      );
    }
  }
}

/** Sets the column age from this one, if it holds bands. */
function takeBands({ columns, textColumns, notices }: TypedColumns, name: string): boolean {
  const cells = textColumns.get(name);
  const ages = cells && middlesOfBands(cells);
  if (!ages) return false;
  columns.set("age", ages);
  const at = ages.reduce(
    (oldest, age, node) => (ages[oldest] >= age || Number.isNaN(age) ? oldest : node),
    0,
  );
  notices.push(
    message`[age-bands] Each band in ${quoted({ name })} is read as the age in its middle:
      ${quoted({ cell: cells[at] })} as ${ages[at]}.`,
  );
  return true;
}
