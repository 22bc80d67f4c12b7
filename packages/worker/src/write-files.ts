// The one way in which gnna writes files. It is synchronous, because the code cache is saved as the process exits.

import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { threadId } from "node:worker_threads";
import { option, refusal } from "@gnna/core/wording.ts";

interface WriteOptions {
  /** Files of an earlier set, which go when this one takes its place. */
  readonly stale?: readonly string[];
  /** For files that can be made again and whose reader checks them. They are not flushed to the disk. */
  readonly isCache?: boolean;
}

/**
 * Writes all the files, or throws and leaves the folder as it was. Each is written under a temporary name, and only
 * then are they renamed. The last file marks a whole set: it is missing while the others are being replaced.
 */
export function writeFiles(
  folder: string,
  files: Iterable<readonly [name: string, content: string | Uint8Array]>,
  { stale = [], isCache = false }: WriteOptions = {},
): void {
  const drafts: { draft: string; target: string }[] = [];
  const newFolders: string[] = [];
  let path = folder;
  try {
    for (const [name, content] of files) {
      path = join(folder, name);
      makeFolder(resolve(dirname(path)), newFolders);
      const old = fs.statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile())
        throw refusal`[unwritable-output] ${{ path }} is not a file. Choose another ${option("out")}.`;
      // A link keeps leading to the file, and the file keeps its permissions.
      const target = old ? fs.realpathSync(path) : path;
      const draft = `${target}.${process.pid}-${threadId}.tmp`;
      drafts.push({ draft, target });
      // Subfolders hold plans and figures by the thousand, too many to wait for one by one.
      fs.writeFileSync(draft, content, { mode: old?.mode, flush: !isCache && !name.includes("/") });
      if (old) fs.chmodSync(draft, old.mode);
    }
    if (drafts.length > 1) fs.rmSync(drafts[drafts.length - 1].target, { force: true });
    for (const name of stale) fs.rmSync(join(folder, name), { force: true });
    for (const { draft, target } of drafts) fs.renameSync(draft, target);
  } catch (error) {
    for (const { draft } of drafts) ignoringFailure(() => fs.unlinkSync(draft));
    for (const made of newFolders.reverse()) ignoringFailure(() => fs.rmdirSync(made));
    throw unwritable(path, error as NodeJS.ErrnoException);
  }
  // A folder that still holds something stays.
  for (const parent of new Set(stale.map(dirname)))
    if (parent !== ".") ignoringFailure(() => fs.rmdirSync(join(folder, parent)));
}

function makeFolder(path: string, made: string[]): void {
  if (fs.existsSync(path)) return;
  makeFolder(dirname(path), made);
  // Recursive only so that another process may make it at the same time.
  fs.mkdirSync(path, { recursive: true });
  made.push(path);
}

function ignoringFailure(work: () => void): void {
  try {
    work();
  } catch {}
}

const WRONG_PLACE: Record<string, string> = {
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
};
const NO_ROOM: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it is over the limit on the size of a file",
};

/** Puts a failure of the file system into words. */
export function unwritable(path: string, error: NodeJS.ErrnoException): Error {
  const { code, message } = error;
  if (code === undefined) return error;
  if (code in WRONG_PLACE)
    return refusal`[unwritable-output] Cannot write ${{ path }}: ${WRONG_PLACE[code]}. Choose another ${option("out")}.`;
  const reason = code in NO_ROOM ? `${NO_ROOM[code]}. Make room, and run the same command again` : message;
  return new Error(`Cannot write ${path}: ${reason}.`, { cause: error });
}
