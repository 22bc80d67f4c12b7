import { dirname, isAbsolute, join } from "node:path";
import { prepareStudy } from "@gnna/api/study/prepare-study.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import { loadFile } from "./load-file.ts";

/** Takes a study file, whose paths start from its folder, or its keys, whose paths start from the working folder. */
export async function loadStudy(study: string | object): Promise<Study> {
  const isFile = typeof study === "string";
  // A study written on Windows runs elsewhere too.
  const locate = (path: string) =>
    isAbsolute(path) ? path : join(isFile ? dirname(study) : ".", path.replaceAll("\\", "/"));
  const given = isFile ? { ...(await loadFile(study)), name: study } : { keys: study ?? [] };
  return prepareStudy(given, (path) => loadFile(locate(path)));
}
