// Reads a study's text, YAML or JSON. Keys and names of models may be in any letter case.

import { fact, joinWords, refusal, words } from "@gnna/core/wording.ts";
import { type Document, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import { type Fault, faultsOf } from "./study-faults.ts";
import { STUDY_FILE_VERSION, type StudyFile, studyFileSchema, studyJsonSchema } from "./study-file.ts";

/** The YAML library weighs each alias by the aliases inside it, so nested ones cannot blow up. */
const MAX_ALIASES = 1000;
const MAX_FAULTS_SHOWN = 10;
const KEYS_OF_NAMES = new Set(["model", "models", "target", "format"]);

/** `hasLines` is false for text that no person wrote. */
export function parseStudy(text: string, fileName: string, hasLines = true): StudyFile {
  const lineCounter = new LineCounter();
  const placeOf = (offset?: number) =>
    offset === undefined || !hasLines
      ? words`${{ study: fileName }}`
      : words`${{ study: fileName }}, line ${{ line: lineCounter.linePos(offset).line }}`;
  const badSyntax = (offset: number | undefined, reason: string) =>
    refusal`[bad-syntax] ${placeOf(offset)}: ${{ reason }}`;
  const knownKeys = keysOf(studyJsonSchema());

  const document = parseDocument(text.replaceAll("\u00a0", " "), {
    lineCounter,
    prettyErrors: false,
    logLevel: "error",
  });
  const comment = text.search(/^[ \t]*\/[/*]/m);
  const [syntax] = [...document.errors, ...document.warnings];
  if (syntax && comment >= 0) throw badSyntax(comment, "comments start with #, not with //.");
  if (syntax) throw badSyntax(syntax.pos[0], SYNTAX_ADVICE[syntax.code] ?? `${syntax.message}.`);
  const slip = tidy(document, knownKeys);
  if (slip) throw badSyntax(slip.offset, slip.message);

  let data: { version?: unknown } | null;
  try {
    data = document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw badSyntax(undefined, `its aliases (*name) cannot be expanded. ${(error as Error).message}.`);
  }
  if (typeof data !== "object" || data === null || Array.isArray(data))
    throw refusal`[not-a-study] ${placeOf()}: this is not a study, which has the keys networks, models and budgets.`;
  if (Number(data.version) > STUDY_FILE_VERSION)
    throw refusal`[newer-format] ${placeOf()}: its version, ${{ version: data.version }}, is for a newer gnna.
      Upgrade to run it.`;

  const parsed = studyFileSchema.safeParse(data, { reportInput: true });
  if (parsed.success) return parsed.data;
  const lines = faultsOf(parsed.error.issues, knownKeys)
    .slice(0, MAX_FAULTS_SHOWN)
    .map(({ path, message }) => {
      const key = String(path.findLast((step) => typeof step === "string"));
      const subject = typeof path.at(-1) === "number" ? `entry ${Number(path.at(-1)) + 1} of ${key}` : key;
      return words`${placeOf(offsetOf(document, path))}: ${subject} ${message}${fact({ path })}`;
    });
  // The facts are those of the first fault.
  throw refusal`[bad-study-key] ${joinWords(lines, "\n       ")}${fact(lines[0].facts)}`;
}

const SYNTAX_ADVICE: Record<string, string> = {
  TAB_AS_INDENT: "it is indented with a tab, which YAML does not allow. Indent with spaces.",
  DUPLICATE_KEY: "this key is given twice.",
  MULTIPLE_DOCS: "a second document starts here. Keep one study to a file.",
  RESOURCE_EXHAUSTION: "it is nested too deeply.",
  BAD_DQ_ESCAPE: "a backslash in double quotes starts an escape. Write paths with / instead.",
};

/** Spells keys and names as the schema does. Returns the first slip that the schema would not see. */
function tidy(document: Document, knownKeys: readonly string[]) {
  const plain = (key: string) => key.toLowerCase().replace(/[\s_-]/g, "");
  const spelling = new Map(knownKeys.map((key) => [plain(key), key]));
  let slip: { offset?: number; message: string } | undefined;
  visit(document, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const { key, value } of map.items) {
        if (!isScalar(key)) continue;
        key.value = spelling.get(plain(String(key.value))) ?? key.value;
        if (seen.has(key.value)) slip ??= { offset: key.range?.[0], message: SYNTAX_ADVICE.DUPLICATE_KEY };
        seen.add(key.value);
        tidyValue(String(key.value), value);
      }
    },
    Scalar(_, { source = "", value, range }) {
      // YAML reads [0,05] and [1,000] as two numbers each.
      if (typeof value !== "number" || !/^0\d/.test(source)) return;
      const message = `${source} starts with a zero. Write decimals with a point, and whole numbers without commas.`;
      slip ??= { offset: range?.[0], message };
    },
  });
  return slip;
}

function tidyValue(key: string, node: unknown): void {
  const items: unknown[] = isNode(node) && "items" in node ? node.items : [node];
  for (const item of items) {
    if (!isScalar(item) || typeof item.value !== "string") continue;
    const word = item.value.trim().toLowerCase();
    if (KEYS_OF_NAMES.has(key)) item.value = word;
    else if (SWITCHES.has(key) && SWITCH_WORDS.has(word)) item.value = SWITCH_WORDS.get(word);
  }
}

const SWITCHES = new Set(["simulate", "effects", "order", "surface", "header", "largestComponent"]);
const SWITCH_WORDS = new Map([
  ["yes", true],
  ["on", true],
  ["no", false],
  ["off", false],
]);

function keysOf(schema: unknown): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const own = "properties" in schema ? Object.keys(schema.properties as object) : [];
  return [...new Set([...own, ...Object.values(schema).flatMap(keysOf)])];
}

/** Where the value at a path starts, or else the nearest thing that holds it. */
function offsetOf(document: Document, path: Fault["path"]): number | undefined {
  if (path.length === 0) return undefined;
  const node = document.getIn(path, true);
  return isNode(node) ? node.range?.[0] : offsetOf(document, path.slice(0, -1));
}
