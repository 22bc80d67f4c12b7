import { extname } from "node:path";
import { InputError } from "@gnna/core/input-error.ts";
import { gexfLines } from "@gnna/formats/export/write-gexf.ts";
import { graphmlLines } from "@gnna/formats/export/write-graphml.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { loadNetwork } from "../files/load-network.ts";
import { loadPlan } from "../files/load-plan.ts";
import { checkOutputs, writeOutputs } from "../files/output-files.ts";
import { readOptionsOf, unusedFlagNotices } from "../flags/read-flags.ts";
import { printNotices } from "../terminal/format.ts";

const WRITERS = new Map([
  [".gexf", gexfLines],
  [".graphml", graphmlLines],
]);
const CHUNK_LENGTH = 1 << 20;

export async function exportNetwork(
  path: string,
  flags: ReadOptions & { plan?: string; out: string; force?: boolean },
): Promise<void> {
  const linesOf = WRITERS.get(extname(flags.out).toLowerCase());
  if (!linesOf) throw new InputError(`--out must end in .gexf or .graphml, which ${flags.out} does not.`);
  await checkOutputs([flags.out], flags.force);
  const options = readOptionsOf(flags);
  const network = await loadNetwork(path, options);
  const marks = flags.plan === undefined ? undefined : await loadPlan(flags.plan, network, options);
  const unused = unusedFlagNotices(
    options,
    ["timeColumn", "timeUnit", "dateOrder"],
    "the exported file holds no times",
  );
  printNotices([...network.notices, ...(marks?.notices ?? []), ...unused]);

  writeOutputs([flags.out, joined(linesOf(network, marks))]);
  const { nodeCount, edgeCount } = network.graph;
  const marked = marks ? `, ${formatCount(marks.plan.length)} of the ${marks.target} marked in_plan` : "";
  console.log(
    `Wrote ${flags.out}: ${formatCount(nodeCount)} nodes and ${formatCount(edgeCount)} edges${marked}.`,
  );
}

/** In chunks, since a large network's XML is longer than a string can be. */
function joined(lines: Iterable<string>): Buffer {
  const chunks: Buffer[] = [];
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    chunks.push(Buffer.from(chunk));
    chunk = "";
  }
  return Buffer.concat([...chunks, Buffer.from(chunk)]);
}
