export { failuresOf } from "@gnna/core/study/study-result.ts";

const MOST_SHOWN = 10;

/** For after a study's files are written, so that no caller takes a part of it for the whole. */
export function throwFailures(
  failures: readonly string[],
  retry = "The same command tries these again.",
): void {
  if (failures.length === 0) return;
  const heading = `Parts of the study failed (${failures.length}). The rest is written. ${retry}`;
  throw new Error([heading, ...failures.slice(0, MOST_SHOWN)].join("\n  "));
}
