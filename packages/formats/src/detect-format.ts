// Tells a network's format from how its text begins. A file's name plays no part: names are often wrong.

import { refusal } from "@gnna/core/wording.ts";
import { latin1 } from "#platform";
import type { Format } from "./format-names.ts";

const HEAD_BYTES = 1 << 16;
const CONVERT = "Save it as GraphML, GEXF or a CSV edge list.";

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^nodedef>/i, `This is a GDF file. ${CONVERT}`],
  [/^\*node (data|properties)/i, `This is a Netdraw VNA file. ${CONVERT}`],
  [/^\(tlp /, `This is a Tulip file. ${CONVERT}`],
  [/^LEDA\.GRAPH/, `This is a LEDA file. ${CONVERT}`],
  [/^(33D32945 STP|SECTION\s+(Graph|Comment)\s)/i, `This is a SteinLib file. ${CONVERT}`],
  [
    /^version https:\/\/git-lfs/,
    "This is a Git LFS pointer, not the data. Fetch the file with git lfs pull.",
  ],
  [/^<(!doctype html|html)/i, "This is a web page, not a network. Download the raw file."],
  [/^\{\\rtf/, "This is rich text (RTF). Save it as plain text."],
];

/** Undefined for a table, which may be an edge list or a matrix. */
export function detectFormat(bytes: Uint8Array): Format | undefined {
  const head = latin1(bytes, 0, HEAD_BYTES).trimStart();
  if (/^"?%+\s?matrixmarket/i.test(head)) return "mtx";
  // networkx heads an adjacency list with its command line and the time.
  if (/^#.*\r?\n# GMT .*\r?\n#/.test(head) && !/^\S+ \S+ \{/m.test(head)) return "adjlist";
  const lines = head.split("\n");
  const body = lines
    .slice(
      Math.max(
        0,
        lines.findIndex((line) => !/^\s*([#%]|\/\/|\/\*|$)/.test(line)),
      ),
    )
    .join("\n")
    .trimStart();

  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(body));
  if (other) throw refusal`[unsupported-format] ${other[1]}`;
  const root = body.startsWith("<") && /<(?:\w+:)?(graphml|gexf)[\s>]/i.exec(body)?.[1];
  if (root) return root.toLowerCase() as Format;
  if (/^<(\?xml|!doctype|graph[\s>])/i.test(body))
    throw refusal`[unsupported-format] This XML is neither GraphML nor GEXF. ${CONVERT}`;
  const code = head.replace(/^(\s|\/\*[\s\S]*?\*\/|(\/\/|#).*\n)+/, "");
  if (/^(strict\s+)?(di)?graph(\s+("[^"\n]*"|[\w.\x80-\xff]+))?\s*\{/i.test(code)) return "dot";
  if (/^dl([\s,]+(n|nr|nc|nm|format)\s*=|\s+n\s+\d+\s[\s\S]*data:)/i.test(body)) return "dl";
  const problem = body.split("\n").find((line) => !/^(c|\s*$)/.test(line)) ?? "";
  if (/^p\s+[a-z_]+\s+\d+\s+\d+[\d\s]*$/i.test(problem) && isDimacsBody(body)) return "dimacs";
  if (/^(\{\s*["'}]|\[\s*[[{\]])/.test(body)) return "json";
  if (/^\*\s?(network|vertices|edges|arcs|description)\b/i.test(body) || /^\*vertices\s+\d/im.test(body))
    return "pajek";
  if (/^(\w+\s+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\[/i.test(body)) return "gml";
}

/** An edge list of the nodes p and q, with two numbers on each row, starts like DIMACS too. */
function isDimacsBody(body: string): boolean {
  const lines = body.split("\n").slice(0, -1);
  return (
    lines.filter((line) => /^p\s/.test(line)).length <= 1 &&
    !lines.some((line) => /^[abd-oq-z]\S*\s+[a-z]/i.test(line))
  );
}
