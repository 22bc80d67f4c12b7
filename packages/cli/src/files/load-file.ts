import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { inFile, refusal } from "@gnna/core/wording.ts";
import type { InputFile } from "@gnna/formats/bytes/open-text.ts";
import { checkLimit } from "@gnna/formats/limits.ts";

const CAUSES = new Map([
  ["ENOENT", "There is no such file."],
  ["ENOTDIR", "There is no such file."],
  ["EISDIR", "This is a folder. Name a file in it."],
  ["EACCES", "You have no permission to read the file."],
]);

/** The bytes of a file, or of standard input for "-". */
export async function loadFile(path: string): Promise<InputFile> {
  const name = path === "-" ? "standard input" : path;
  const bytes = await inFile(name, () =>
    readBytes(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code === undefined) throw error;
      throw refusal`[unreadable-file] ${CAUSES.get(error.code) ?? `The file cannot be read (${error.message}).`}`;
    }),
  );
  return { name, bytes };
}

async function readBytes(path: string): Promise<Buffer> {
  if (path === "-") {
    if (process.stdin.isTTY) throw refusal`[nothing-piped] Nothing is piped in. Name a file instead of -.`;
    if (process.stdin.readableEnded)
      throw refusal`[piped-twice] Only one file can be piped in. Name the others.`;
    return readStream(process.stdin);
  }
  const status = await stat(path);
  if (!status.isFile()) return readStream(createReadStream(path));
  checkLimit("fileBytes", status.size);
  return readFile(path);
}

/** A pipe's size is unknown until it ends, which it may never do. */
async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkLimit("fileBytes", size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
