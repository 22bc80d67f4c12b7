import { readFile } from "node:fs/promises";
import { InputError } from "@gnna/core/input-error.ts";
import { type PlanResult, planResultSchema, RESULT_FORMAT } from "@gnna/core/study/plan-result.ts";

export async function loadResult(path: string): Promise<PlanResult> {
  const text = await readFile(path, "utf8").catch((error: NodeJS.ErrnoException) => {
    const cause = { ENOENT: "there is no such file", EISDIR: "it is a folder" }[error.code as string];
    throw new InputError(`Cannot read ${path}: ${cause ?? error.message}.`);
  });
  const refuse = (cause: string) =>
    new InputError(`${path} is not a result.json of gnna optimize: ${cause}.`);
  let data: { formatVersion?: unknown } | null;
  try {
    data = JSON.parse(text.trimStart());
  } catch {
    throw refuse("it is not JSON");
  }
  if (Number(data?.formatVersion) > RESULT_FORMAT.formatVersion) {
    throw new InputError(
      `${path} was written by a newer gnna (format ${data?.formatVersion}). Upgrade to open it.`,
    );
  }
  const parsed = planResultSchema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw refuse(`its ${parsed.error.issues[0].path.join(".") || "content"} is missing or wrong`);
}
