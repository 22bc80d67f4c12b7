// Markdown tables, printed row by row, since a row can take minutes.
import { cpus, totalmem } from "node:os";
import { Unavailable } from "./networks.ts";
import { summaryOf } from "./summary.ts";

type Cell = string | number;

export function printMachine(): void {
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node ${process.version}\n`);
}

export function printRow(...cells: Cell[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...names: string[]): void {
  printRow(...names);
  printRow(...names.map(() => "---"));
}

/** Prints a row's labels with what `measure` gives, or with the reason that its data is unavailable. */
export function printMeasured(labels: Cell[], measure: () => Cell[]): void {
  try {
    printRow(...labels, ...measure());
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    printRow(...labels, `not run: ${error.message}`);
  }
}

interface Comparison<Row> {
  readonly header: string[];
  readonly rows: readonly Row[];
  labels(row: Row): Cell[];
  /** The other cells, and for each rival gnna's figure over the rival's. */
  measure(row: Row): { cells: Cell[]; ratios: Record<string, number> };
  readonly tie?: number;
}

/** Prints a table of plans beside their rivals, and a summary for each rival. */
export function printComparison<Row>({ header, rows, labels, measure, tie }: Comparison<Row>): void {
  if (rows.length === 0) return;
  const byRival = new Map<string, number[]>();
  printHeader(...header);
  for (const row of rows) {
    printMeasured(labels(row), () => {
      const { cells, ratios } = measure(row);
      for (const [rival, ratio] of Object.entries(ratios)) {
        byRival.set(rival, [...(byRival.get(rival) ?? []), ratio]);
      }
      return cells;
    });
  }
  console.log();
  for (const [rival, ratios] of byRival) console.log(`Against ${rival}: ${summaryOf(ratios, tie)}\n`);
}

export function formatSeconds(seconds: number): string {
  const digits = (value: number) => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
  if (seconds < 1e-4) return `${digits(1e6 * seconds)} µs`;
  return seconds < 1 ? `${digits(1000 * seconds)} ms` : `${digits(seconds)} s`;
}

export const formatWhole = (value: Cell): string => Math.round(Number(value)).toLocaleString("en-US");
export const formatMegabytes = (megabytes: number): string => `${formatWhole(megabytes)} MB`;
