// How column names are compared, and the words that they are commonly made of.
import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { quoted, refusal } from "@gnna/core/wording.ts";

export type ColumnPair = readonly [number, number];

/** Words for a node, as a regular expression's alternatives. */
export const NODE_WORDS =
  "id|ids|node|nodes|vertex|name|label|key|code|person|people|user|individual|participant|patient|subject|" +
  "actor|agent|member|student|employee|author|animal|host|case|gene|protein|interactor|symbol|airport|station";

const ID_NAME = new RegExp(`^(${NODE_WORDS}){1,3}$`);
const ROW_NUMBER_NAME = /^(|unnamed\d+|index|row|rowid|rowname|rownames|rownumber|no|nr)$/;
const MEASURE_NAME =
  /^(t|date|time|timestamp|datetime|day|week|month|year|duration|weights?|w|value|count|freq|frequency|score|rank|degree|effect|priority|order|centrality|type|edgeid|age|beta|mu|ifr|eligible|immune|efficacy|risk)$/;

/** "From Node-ID" and "from_node_id" have the same key. */
export function nameKey(name: string): string {
  return name
    .slice(0, 100)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** "contactDuration (min)" has the words contact, duration and min. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, 100)
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
}

const TIME_WORD =
  /^(t|ts|time|times|timestamps?|timestep|datetime|date|day|week|month|year|hour|when|start|end|onset)$/;
const WEIGHT_WORD =
  /^(weights?|w|wt|value|strength|count|n|freq|frequency|duration|dur|seconds|minutes|hours|days|intensity)$/;

const MEASURE_WORD =
  /^(at|on|step|tick|round|wave|period|frame|generation|age|years|yrs|sec|secs|min|mins|ms|lat|lon|lng|latitude|longitude|distance|km|size|amount|total|score|rank|rating|price|cost|dob|born|birth)$/;

/** Whether numbers under this name are likely to measure something, as under "head_count" or "age1". */
export function hintsAtMeasure(name: string): boolean {
  const words = wordsOf(name).filter((word) => !/^(start|end|n|w|t)$/.test(word));
  const isMeasure = (word: string): boolean =>
    [MEASURE_WORD, TIME_WORD, WEIGHT_WORD].some((pattern) => pattern.test(word));
  return words.some(isMeasure) && !ID_NAME.test(words[words.length - 1]);
}

/** The second kind of node in a two-mode network. */
const MEETING_WORD = /^(place|location|venue|site|room|household|school|class|course|event|group|item)$/;

/** Whether the name is that of any kind of node, as "person", "place" and "movieId" are. */
export const hintsAtNodes = (name: string): boolean =>
  isIdName(name) || MEETING_WORD.test(nameKey(name)) || wordsOf(name).at(-1) === "id";

const DETAIL_WORD =
  /^(ref|reference|serial|seq|record|kind|category|relation|setting|status|role|sex|gender|notes?|comments?)$/;

/** Whether the name is that of a reference number or a category, as "move_ref" and "role 1" are. */
export const hintsAtDetail = (name: string): boolean => wordsOf(name).some((word) => DETAIL_WORD.test(word));

/** A name without the number or letter that sets it apart from its fellows: "contact" for "Contact 2". */
export function stemOf(name: string): string {
  const words = wordsOf(name).filter((word) => !isWholeNumber(word));
  return words.filter((word, at) => at === 0 || word.length > 1).join("");
}

export const isWeightName = (name: string): boolean => wordsOf(name).some((word) => WEIGHT_WORD.test(word));
export const isTimeName = (name: string): boolean =>
  wordsOf(name).some((word) => TIME_WORD.test(word)) && !/dur|total/i.test(name);
export const isIdName = (name: string): boolean => ID_NAME.test(nameKey(name));
export const isRowNumberName = (name: string): boolean =>
  ROW_NUMBER_NAME.test(nameKey(name)) || /^\.\.\.\d$/.test(name);
/** Whether a column of this name holds something about a node or an edge, and no ids. */
export const isMeasureName = (name: string): boolean => MEASURE_NAME.test(nameKey(name));

/** The place of a column that the user gave by name, or by number from 1. */
export function findColumn(
  column: string | number,
  header: readonly string[] | undefined,
  width: number,
): number {
  const text = String(column).trim();
  if (isWholeNumber(text)) {
    if (Number(text) >= 1 && Number(text) <= width) return Number(text) - 1;
    throw refusal`[missing-column] There is no column ${{ column: text }}: the columns are numbered from 1 to
      ${{ width }}.`;
  }
  if (!header)
    throw refusal`[missing-header] There is no header in which to find ${quoted({ text })}. Give the column's
      number instead.`;
  const exact = header.indexOf(text);
  const at = exact >= 0 ? exact : header.findIndex((name) => nameKey(name) === nameKey(text));
  if (at < 0)
    throw refusal`[missing-column] There is no column named ${quoted({ text })}. The columns: ${quoted({ header }, 20)}.`;
  return at;
}
