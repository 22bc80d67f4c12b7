// The keywords at the top of a UCINET DL file, which give the size, the layout and the labels.
import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { counted, quoted, refusal } from "@gnna/core/wording.ts";
import { checkLimit } from "../limits.ts";

const TOKEN = /"([^"]*)"|([^\s,"]+)/g;
const LABELS = /\b(?:(row|col|column|matrix|level)\s+)?labels\s*(?::|\s+embedded:?)/gi;
const KEYWORD = /\b(n|nr|nc|nm|format|diagonal)\s*=|\bdiagonal\s+(absent|present)\b/i;
const LAYOUTS: Record<string, RegExp> = {
  full: /^(fm|full(matrix)?)$/,
  upper: /^(uh|upper(half)?)$/,
  lower: /^(lh|lower(half)?)$/,
  edges: /^(el|edgelist)[12]?$/,
  lists: /^(nl|nodelist)[12]?$/,
  counted: /^(nl|nodelist)1b$/,
};

/** The rows or the columns of the matrix. A network of one kind of node has one side for both. */
export class Side {
  readonly labels: string[] = [];
  private readonly places = new Map<string, number>();

  constructor(readonly count: number) {}

  /** UCINET does not tell upper from lower case. */
  placeOfLabel(label: string, line: number): number {
    const key = label.toUpperCase();
    if (!this.places.has(key)) this.places.set(key, this.labels.push(label) - 1);
    if (this.labels.length <= this.count) return this.places.get(key) as number;
    throw refusal`[bad-labels] Line ${{ line }} has the label ${quoted({ label })}, which is one more than the
      ${counted({ nodes: this.count })} declared.`;
  }

  placeOf(cell: string | undefined, line: number, isLabel: boolean): number {
    if (cell === undefined) throw refusal`[missing-end] Line ${{ line }} lacks one end of its edge.`;
    if (isLabel) return this.placeOfLabel(cell, line);
    if (isWholeNumber(cell) && Number(cell) >= 1 && Number(cell) <= this.count) return Number(cell) - 1;
    throw refusal`[bad-node-number] Line ${{ line }} has ${quoted({ cell })} where it needs a node's number,
      from 1 to ${counted({ nodes: this.count })}. For names, the header needs "labels embedded".`;
  }
}

export interface Head {
  readonly layout: string;
  readonly sides: readonly [rows: Side, columns: Side];
  readonly isEmbedded: readonly [rows: boolean, columns: boolean];
  readonly hasDiagonal: boolean;
  readonly matrices: number;
}

export const tokensOf = (text: string): string[] =>
  [...text.matchAll(TOKEN)].map(([, quoted, bare]) => quoted ?? bare);

export function headOf(header: string, line: number): Head {
  const setting = (name: string): string | undefined =>
    new RegExp(`\\b${name}\\s*[=\\s,]\\s*(\\w+)`, "i")
      .exec(header.split(/labels\s*:/i)[0])?.[1]
      .toLowerCase() ?? new RegExp(`\\b${name}\\s*=\\s*(\\w+)`, "i").exec(header)?.[1].toLowerCase();
  const format = setting("format") ?? "fullmatrix";
  const layout = Object.keys(LAYOUTS).find((name) => LAYOUTS[name].test(format));
  if (!layout)
    throw refusal`[unsupported-format] The DL format ${quoted({ format })} is not read. Export it as fullmatrix
      or edgelist1.`;
  const [n, nr = n, nc = n] = ["n", "nr", "nc"].map(setting);
  if (!isWholeNumber(nr ?? "") || !isWholeNumber(nc ?? ""))
    throw refusal`[bad-size-line] The DL header lacks the number of nodes, as in n=5.`;
  checkLimit("nodes", Math.max(Number(nr), Number(nc)));

  const lists = new Map<string, string[]>();
  const embedded = new Set<string>();
  const marks = [...header.matchAll(LABELS)];
  for (const [at, mark] of marks.entries()) {
    const of = mark[1]?.toLowerCase().slice(0, 3) ?? "all";
    const body = header.slice(mark.index + mark[0].length, marks[at + 1]?.index).split(KEYWORD)[0];
    if (/embedded/i.test(mark[0]) || /^\s*embedded\s*$/i.test(body)) embedded.add(of);
    else lists.set(of, tokensOf(body));
  }
  const labels = ["row", "col"].map((of) => lists.get(of) ?? lists.get("all") ?? []);
  const isOneMode =
    nr === nc && !format.endsWith("2") && (n !== undefined || String(labels[0]) === String(labels[1]));
  const rows = new Side(Number(nr));
  const sides = [rows, isOneMode ? rows : new Side(Number(nc))] as const;
  for (const [at, side] of sides.entries()) {
    if (side.labels.length > 0) continue;
    for (const label of labels[at]) side.placeOfLabel(label, line);
    if (side.labels.length < labels[at].length) throw refusal`[bad-labels] The DL header has a label twice.`;
  }
  return {
    layout,
    sides,
    isEmbedded: [embedded.has("row") || embedded.has("all"), embedded.has("col") || embedded.has("all")],
    hasDiagonal: !/^(absent|no)$/.test(setting("diagonal") ?? ""),
    matrices: Number(setting("nm")) || 1,
  };
}
