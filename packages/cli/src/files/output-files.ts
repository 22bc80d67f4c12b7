import { access, constants, mkdir, stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { option, refusal } from "@gnna/core/wording.ts";
import { unwritable, writeFiles } from "@gnna/worker/write-files.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;
const CHUNK_LENGTH = 1 << 16;

/** Call before the work, so that a refusal comes at once and changes nothing. */
export async function checkOutputs(paths: readonly string[], force = false): Promise<void> {
  for (const path of paths) {
    const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw unwritable(path, error);
    });
    if (existing && !existing.isFile())
      throw refusal`[unwritable-output] ${{ path }} is not a file. Choose another ${option("out")}.`;
    if (existing && !force)
      throw refusal`[output-exists] ${{ path }} already exists. Choose another ${option("out")}, or replace it
        with ${option("force")}.`;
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

/** In chunks, since the largest files are longer than a string can be. */
export function joinLines(lines: Iterable<string>): Buffer {
  const chunks: Buffer[] = [];
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    chunks.push(Buffer.from(chunk));
    chunk = "";
  }
  return Buffer.concat([...chunks, Buffer.from(chunk)]);
}

/** A command's last step, for files of one folder. */
export function writeOutputs(...files: [path: string, content: string | Uint8Array][]): void {
  exitBetweenWrites();
  writeFiles(
    dirname(files[0][0]),
    files.map(([path, content]) => [basename(path), content]),
  );
}

/** From now on Ctrl-C waits for a set of files that is being written, and so leaves no temporary ones. */
export function exitBetweenWrites(): void {
  for (const signal of STOP_SIGNALS) process.once(signal, () => process.exit(1));
}
