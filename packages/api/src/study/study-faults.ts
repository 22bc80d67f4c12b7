// Words zod's findings about a study file for the person who wrote it.
import type { z } from "zod";

type Issue = z.core.$ZodIssue;

export interface Fault {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys",
};

/** The issues must have been made with `reportInput`. */
export function faultsOf(
  issues: readonly Issue[],
  knownKeys: readonly string[],
  above: Fault["path"] = [],
): Fault[] {
  return issues.flatMap((issue): Fault[] => {
    const path = [...above, ...issue.path];
    if (issue.code === "unrecognized_keys") {
      return issue.keys.map((key) => ({ path: [...path, key], message: unknownKey(key, knownKeys) }));
    }
    if (issue.input === undefined) return [{ path, message: "is missing." }];
    if (issue.code === "invalid_union") {
      const meant = issue.errors.find((branch) => !isOtherKind(branch));
      if (meant) return faultsOf(meant, knownKeys, path);
    }
    return [{ path, message: `${demandOf(issue)}, but is ${shown(issue.input)}.${hintFor(issue.input)}` }];
  });
}

/** Whether a branch of a union was for another kind of value altogether, such as a list for a number. */
function isOtherKind(branch: readonly Issue[]): boolean {
  return branch.some((issue) => {
    if (issue.path.length > 0) return false;
    if (issue.code === "invalid_union") return issue.errors.every(isOtherKind);
    if (issue.code === "invalid_value") return typeof issue.input !== typeof issue.values[0];
    return issue.code === "invalid_type" && !(issue.expected === "int" && typeof issue.input === "number");
  });
}

function demandOf(issue: Issue): string {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(issue.values.map(String))}`;
    case "invalid_union":
      return issue.message.startsWith("must") ? issue.message : demandOf(issue.errors[0][0]);
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string") return lengthDemand(issue, issue.minimum);
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      return issue.origin === "array"
        ? lengthDemand(issue, issue.maximum)
        : `must be at most ${issue.maximum}`;
    default:
      return issue.message;
  }
}

function lengthDemand({ exact }: { exact?: boolean }, length: number | bigint): string {
  return exact ? `must have ${length} entries` : "must hold something";
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`;
  if (value === null || value === "") return "empty";
  if (typeof value === "object") return "a set of keys";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

function hintFor(value: unknown): string {
  if (typeof value !== "string") return "";
  if (/^[\d.]+$/.test(value)) return " Write a number without quotes.";
  if (/^\d+,\d+\s*%?$/.test(value)) return " Write decimals with a point, and whole numbers without commas.";
  return /[,;]/.test(value) ? " Write a list in brackets, with commas: [a, b]." : "";
}

function unknownKey(key: string, knownKeys: readonly string[]): string {
  const letters = (word: string) => [...new Set(word.toLowerCase().replace(/s$/, ""))].sort().join("");
  const near = knownKeys.find(
    (known) => known !== key && (letters(known) === letters(key) || known.slice(0, 4) === key.slice(0, 4)),
  );
  if (knownKeys.includes(key)) {
    return `does not belong here. Check its indentation${near ? `, or write ${near}` : ""}.`;
  }
  return `is not a key of a study.${near ? ` Did you mean ${near}?` : ""}`;
}
