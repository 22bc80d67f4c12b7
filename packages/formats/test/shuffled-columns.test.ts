// Networks among columns that have nothing to do with them, in any order. Each is read rightly or refused,
// but for the tables that docs/formats.md names, which look just like ordinary edge lists.
import { InputError } from "@gnna/core/input-error.ts";
import { expect, test } from "vitest";
import { randomTable } from "./random-tables.ts";
import { outline, read } from "./support.ts";

const RUNS = Number(process.env.GNNA_RUNS ?? 600);
const FEW_NODES = 10;
const NEVER_IDS = ["chance", "clock", "date", "packed date", "answer"];

/** Whether the columns give the same network under other ids. */
function renames(taken, ends) {
  const [ids, others] = [ends, taken].map((pair) => pair.flatMap(({ cells }) => cells));
  const sizes = [ids, others, ids.map((id, at) => `${id} ${others[at]}`)].map((list) => new Set(list).size);
  return new Set(sizes).size === 1;
}

/** Whether an ordinary edge list could have these two columns for its ends, and the table's other columns too. */
function looksOrdinary({ columns, shape, size }, { reading, notices }) {
  const taken = reading.columns.map(({ number }) => columns[number - 1]);
  const ends = columns.filter(({ kind }) => kind === "end");
  if (renames(taken, ends) || renames(taken, ends.toReversed())) return true;
  if (taken.some(({ kind }) => NEVER_IDS.includes(kind))) return false;
  const isAnnounced = notices.some((notice) => /because they come first|is read as an edge/.test(notice));
  return size <= FEW_NODES || (shape.endsWith("two-mode") && isAnnounced);
}

test(
  "a network among other columns is read rightly, or refused with advice that reads it rightly",
  async () => {
    const counts = { inOrder: 0, readInOrder: 0, refused: 0, advised: 0 };
    const misread = [];
    for (let seed = 1; seed <= RUNS; seed++) {
      const table = randomTable(seed);
      const { text, expected, columns, shape } = table;
      const result = await read(text).catch((error) => error);
      // Unknown names above ids that are words are asked about, which is no doubt on the columns.
      if (/may be a header/.test(result.message)) continue;
      const isInOrder = columns[0].kind === "end" && columns[1].kind === "end";
      counts.inOrder += Number(isInOrder);
      if (result instanceof Error) {
        expect(result).toBeInstanceOf(InputError);
        if (shape.endsWith("two-mode")) continue;
        counts.refused++;
        const advised = /Say --columns (\d+),(\d+)/.exec(result.message)?.slice(1);
        if (advised && outline(await read(text, { columns: advised })) === expected) counts.advised++;
      } else if (outline(result) === expected) counts.readInOrder += Number(isInOrder);
      else if (!looksOrdinary(table, result)) misread.push(`seed ${seed}: ${text.slice(0, 100)}`);
    }
    expect(misread).toEqual([]);
    // Refusing everything would be no reader.
    expect(counts.readInOrder / counts.inOrder).toBeGreaterThan(0.99);
    expect(counts.advised / counts.refused).toBeGreaterThan(0.85);
  },
  200 * RUNS,
);
