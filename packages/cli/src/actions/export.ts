import { extname } from "node:path";
import { readItems } from "@gnna/api/problem/source.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import { gexfLines } from "@gnna/formats/export/write-gexf.ts";
import { graphmlLines } from "@gnna/formats/export/write-graphml.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { sourceOf } from "../files/load-network.ts";
import { checkOutputs, joinLines, writeOutputs } from "../files/output-files.ts";
import { readOptionsOf, unusedFlagNotices } from "../flags/read-flags.ts";
import { printNotices } from "../terminal/format.ts";

const WRITERS = new Map([
  [".gexf", gexfLines],
  [".graphml", graphmlLines],
]);

export async function exportNetwork(
  path: string,
  flags: ReadOptions & { plan?: string; out: string; force?: boolean },
): Promise<void> {
  const linesOf = WRITERS.get(extname(flags.out).toLowerCase());
  if (!linesOf)
    throw refusal`[bad-option] ${option("out")} must end in .gexf or .graphml, which ${{ path: flags.out }} does not.`;
  await checkOutputs([flags.out], flags.force);
  const options = readOptionsOf(flags);
  const source = sourceOf(path, options);
  const network = await source.network();
  const marks = flags.plan === undefined ? undefined : await readItems(source, flags.plan, network);
  const unused = unusedFlagNotices(
    options,
    ["timeColumn", "timeUnit", "dateOrder"],
    "the exported file holds no times",
  );
  printNotices([...network.notices, ...(marks?.notices ?? []), ...unused]);

  writeOutputs([flags.out, joinLines(linesOf(network, marks))]);
  const { nodeCount, edgeCount } = network.graph;
  const marked = marks ? `, ${formatCount(marks.plan.length)} of the ${marks.target} marked in_plan` : "";
  console.log(
    `Wrote ${flags.out}: ${formatCount(nodeCount)} nodes and ${formatCount(edgeCount)} edges${marked}.`,
  );
}
