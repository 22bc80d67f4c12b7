import { fileURLToPath } from "node:url";

/** The path of one of tsdown's entries. Tests and benchmarks run from source, and borrow the built file. */
export function builtFile(name: string): string {
  const folder = import.meta.url.endsWith(".ts") ? "../../../dist" : ".";
  return fileURLToPath(new URL(`${folder}/${name}`, import.meta.url));
}
