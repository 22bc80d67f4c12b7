import { expect, test } from "vitest";
import { readNetwork } from "./support.ts";

const ONE_WAY = "a,b,1\nb,c,2\nc,a,3\n";
const BOTH_WAYS = `${ONE_WAY}b,a,4\nc,b,5\na,c,6\n`;

test.each([
  ["from,to", ONE_WAY, {}, 1],
  ["Sender ID,Receiver ID", ONE_WAY, {}, 1],
  ["destination,origin", ONE_WAY, {}, 1],
  ["src,dst", ONE_WAY, {}, 1],
  ["from,to", `${ONE_WAY}b,a,4\n`, {}, 1],
  ["from,to", BOTH_WAYS, { edgeWeight: "n" }, 1],
  ["from,to", BOTH_WAYS, { timeColumn: "n" }, 1],
  ["from,to", BOTH_WAYS, {}, 0],
  ["from,to", ONE_WAY, { bipartite: true }, 0],
  ["source,target", ONE_WAY, {}, 0],
  ["person1,person2", ONE_WAY, {}, 0],
])(
  "columns named %s get a notice only where a direction is lost (%#)",
  async (names, rows, options, count) => {
    const bytes = new TextEncoder().encode(`${names},n\n${rows}`);
    const { notices } = await readNetwork({ name: "moves.csv", bytes }, options);
    expect(notices.filter((notice) => /direction/i.test(notice))).toHaveLength(count);
  },
);
