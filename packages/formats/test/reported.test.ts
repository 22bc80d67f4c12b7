// Files in the shapes that public bug reports describe. Each is read rightly, or refused where its row allows.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { optimize } from "../../../dist/index.js";
import { fileOf, read, readPlan, refusal } from "./support.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/reported/${name}`, import.meta.url));

const REFUSALS = {
  "wide-contacts.csv": /several contacts in one row.*--format adjlist --header/,
  "list-in-cell.csv": /Line 2 has several ids in one cell/,
  "endpoints-later.csv": /Say --columns 2,3 if they are "sus" and "inf" \(9 nodes\)\.$/,
  "movements.csv": /Say --columns 4,5 [^-]*$/,
  "hint-dates.csv": /Say --columns 5,6 [^-]*$/,
  "crosstab.csv": /--format matrix/,
  "one-source.sif": /Say --columns 1,3 [^-]*$/,
  "two-rows.csv": /Transpose/,
  "printed-edges.txt": /without brackets/,
  "placeholder-end.csv": /Line 2 has "unknown"/,
  "no-size-line.mtx": /size line is missing/,
};

/** The options that the first advice of a refusal spells, if it has any. */
function advisedBy({ message }) {
  const [, flag, value, header] = /Say --(\w+) (\S+)( --header)?/.exec(message) ?? [];
  return flag && { [flag]: flag === "columns" ? value.split(",") : value, ...(header && { header: true }) };
}

test.each(parse(fixture("expected.csv"), { columns: true }))("$file: $note", async (row) => {
  const open = (options) => read(fixture(row.file), options, row.table ? fixture(row.table) : undefined);
  let options = row.columns ? { columns: row.columns.split(" ") } : {};
  if (row.file in REFUSALS) {
    const error = await open(options).catch((error) => error);
    expect(error).toMatchObject(refusal(REFUSALS[row.file]));
    expect(row.may_refuse === "yes" || row.nodes === "refuse").toBe(true);
    options = advisedBy(error);
    if (!options || row.nodes === "refuse") return;
  }
  const network = await open(options);
  expect([network.graph.nodeCount, network.graph.edgeCount]).toEqual([Number(row.nodes), Number(row.edges)]);
  if (row.plan)
    expect((await readPlan(fileOf(fixture(row.plan)), network)).plan.length).toBe(Number(row.plan_size));
  if (row.chosen) {
    const { plan } = await optimize(network, { model: "sird", beta: 0.5, mu: 0.5, budget: 1, threads: 1 });
    expect(plan).toEqual([row.chosen]);
  }
});
