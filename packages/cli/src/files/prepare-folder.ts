import { access, constants, mkdir } from "node:fs/promises";
import { InputError } from "@gnna/core/input-error.ts";

/** Makes an output folder. It fails now, and not after the work, if nothing can be written there. */
export async function prepareFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EEXIST" || code === "ENOTDIR" ? "a file is in the way" : message;
    throw new InputError(`Cannot write to the folder ${path}: ${cause}.`);
  }
}
