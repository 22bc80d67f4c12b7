import { access, constants, mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "@gnna/core/input-error.ts";
import writeFileAtomic from "write-file-atomic";

/** Call before the work, so that a refusal comes at once and changes nothing. */
export async function checkOutputs(paths: readonly string[], force = false): Promise<void> {
  for (const path of paths) {
    const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw unwritable(path, error);
    });
    if (existing && !existing.isFile()) throw new InputError(`${path} is not a file. Choose another --out.`);
    if (existing && !force) {
      throw new InputError(`${path} already exists. Choose another --out, or replace it with --force.`);
    }
  }
}

/** Makes an output folder. It fails now, and not after the work, if nothing can be written there. */
export async function prepareFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw unwritable(path, error as NodeJS.ErrnoException);
  }
}

export async function writeOutput(path: string, content: string | Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, content);
  } catch (error) {
    throw unwritable(path, error as NodeJS.ErrnoException);
  }
}

function unwritable(path: string, error: NodeJS.ErrnoException): Error {
  const reasons: Record<string, string> = {
    EEXIST: "a file is in the way",
    ENOTDIR: "a file is in the way",
    EACCES: "permission is denied",
    EROFS: "the disk is read-only",
  };
  const reason = reasons[error.code ?? ""];
  return reason ? new InputError(`Cannot write ${path}: ${reason}. Choose another --out.`) : error;
}
