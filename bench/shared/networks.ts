// Finds the real networks by name.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { DATA_FOLDER } from "./data-folder.ts";
import { newFile } from "./run.ts";

const FOLDERS = ["networks", "contacts", "dismantling"];

/** The data folder lacks what one row needs. The other rows still run. */
export class Unavailable extends Error {}

/** A file by its name, such as `town.nodes.csv`, plain or gzipped. */
export function findFile(name: string): string {
  if (!existsSync(join(DATA_FOLDER, "data"))) {
    throw new Error(`${DATA_FOLDER} holds no networks. Get them with: npm run bench -- download`);
  }
  const found = FOLDERS.map((folder) => join(DATA_FOLDER, "data", folder, name))
    .flatMap((path) => [path, `${path}.gz`])
    .find(existsSync);
  if (found === undefined) throw new Unavailable(`${name} is not in ${DATA_FOLDER}`);
  return found;
}

export const findNetwork = (name: string): string => findFile(`${name}.txt`);
export const findNodeTable = (name: string): string => findFile(`${name}.nodes.csv`);

/** For the C++ programs, which read no gzip. */
export function unpacked(file: string): string {
  return file.endsWith(".gz") ? newFile("unpacked.txt", gunzipSync(readFileSync(file))) : file;
}

/** The draw of `contact` that bench/figures is for. `gnna generate` does not make it. */
const MEASURED_CONTACT = "60be0f157f4443db814a4320e0433e7a22fc459c6d3efca222a87ad55136b32d";

/** Whether the stored figures for this network are for the file in the data folder. */
export function isAsMeasured(name: string): boolean {
  if (name !== "contact") return true;
  return (
    createHash("sha256")
      .update(readFileSync(findNetwork(name)))
      .digest("hex") === MEASURED_CONTACT
  );
}

export function requireAsMeasured(name: string): void {
  if (!isAsMeasured(name)) throw new Unavailable(`the stored figures are for another draw of ${name}`);
}
