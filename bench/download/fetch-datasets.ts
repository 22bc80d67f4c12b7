// Downloads data sets, prepares them, and writes only what has passed its checksum.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { writeFiles } from "@gnna/worker/write-files.ts";
import { type Checksum, verify } from "./checksums.ts";

/** Paths are within the data folder. */
export interface Dataset {
  readonly name: string;
  /** Who made it, and its licence. */
  readonly credit: string;
  readonly sources: readonly { readonly url: string; readonly file: string }[];
  readonly files: readonly string[];
  /** From the bytes of each source to the content of each file. A file that ends in .gz is packed afterwards. */
  prepare(...sources: Buffer[]): (string | Buffer)[];
}

async function get(url: string, path: string): Promise<Buffer> {
  try {
    // A checksum is of the bytes as they are stored, which a compressed transfer could change.
    const response = await fetch(url, { headers: { "accept-encoding": "identity" } });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    const reason = cause?.message || cause?.code || message;
    throw new Error(`${url} could not be fetched (${reason}). If you have the file, save it as ${path}.`);
  }
}

/** Never replaces a file. Returns whether anything was missing. */
async function fetchDataset(dataset: Dataset, checksums: Checksum[], folder: string): Promise<boolean> {
  const isPresent = (file: string) => existsSync(join(folder, file));
  const checksumOf = (file: string) => checksums.find((checksum) => checksum.file === file);
  const save = (file: string, content: string | Buffer) => {
    const path = join(folder, file);
    if (!isPresent(file)) writeFiles(dirname(path), [[basename(path), content]]);
  };
  if (dataset.files.every(isPresent)) return false;

  const sources: Buffer[] = [];
  for (const { url, file } of dataset.sources) {
    const bytes = isPresent(file) ? readFileSync(join(folder, file)) : await get(url, join(folder, file));
    sources.push(bytes);
    const checksum = checksumOf(file);
    if (checksum === undefined) continue;
    verify(checksum, bytes);
    save(file, bytes);
  }

  const contents = dataset.prepare(...sources);
  for (const [at, file] of dataset.files.entries()) {
    const checksum = checksumOf(file);
    if (checksum === undefined) throw new Error(`${file} has no checksum.`);
    verify(checksum, contents[at]);
  }
  // A source without a checksum of its own is kept only now, so that a rerun fetches a bad one again.
  for (const [at, { file }] of dataset.sources.entries()) save(file, sources[at]);
  for (const [at, file] of dataset.files.entries()) {
    save(file, file.endsWith(".gz") ? gzipSync(contents[at]) : contents[at]);
  }
  return true;
}

/** Goes on after a failure. Returns the names of the data sets that failed. */
export async function fetchDatasets(
  datasets: readonly Dataset[],
  checksums: Checksum[],
  folder: string,
  log: (line: string) => void,
): Promise<string[]> {
  const failed: string[] = [];
  for (const dataset of datasets) {
    try {
      const prepared = await fetchDataset(dataset, checksums, folder);
      log(`${dataset.name}: ${prepared ? `prepared. ${dataset.credit}` : "already there"}.`);
    } catch (error) {
      log(`${dataset.name}: FAILED. ${(error as Error).message}`);
      failed.push(dataset.name);
    }
  }
  return failed;
}
