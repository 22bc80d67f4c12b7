// The problems and the figures of others that plans are compared with. bench/figures/README.md gives their sources.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";

export type Figures = Record<string, string>;

export function figuresFile(name: string): string {
  return fileURLToPath(new URL(`../figures/${name}`, import.meta.url));
}

export function readFigures(table: string): Figures[] {
  return parse<Figures>(readFileSync(figuresFile(`${table}.csv`)), { columns: true });
}
