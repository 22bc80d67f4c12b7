import { describe, expect, test } from "vitest";
import { read } from "./support.ts";

const DAY = 86_400_000;
const START = Date.UTC(2024, 2, 4, 9);
const dateOf = (ms) => new Date(ms).toISOString().slice(0, 19);
/** Contacts every ten minutes on each of these days. */
const onDays = (days, each = 40) =>
  days.flatMap((day) => Array.from({ length: each }, (_, at) => dateOf(START + day * DAY + at * 600_000)));
const WEEK = onDays([0, 1, 2, 3, 4]);

/** Each has the edge of row r on line r + 2. */
const lines =
  (head, rowOf, tail = "") =>
  (times) =>
    [head, ...times.map((time, at) => rowOf(at % 7, 7 + (at % 5), time)), tail].join("\n");
const csv = lines("a,b,time", (...cells) => cells.join());
const nodes = (write) => Array.from({ length: 12 }, (_, id) => write(id)).join(" ");
const FORMATS = {
  csv,
  graphml: lines(
    '<graphml><key id="t" for="edge" attr.name="time"/><graph>',
    (a, b, time) => `<edge source="${a}" target="${b}"><data key="t">${time}</data></edge>`,
    "</graph></graphml>",
  ),
  gexf: lines(
    "<gexf><graph><edges>",
    (a, b, time) =>
      `<edge source="${a}" target="${b}" ><attvalues><attvalue for="time" value="${time}"/></attvalues></edge>`,
    "</edges></graph></gexf>",
  ),
  gml: lines(
    `graph [ ${nodes((id) => `node [ id ${id} ]`)}`,
    (a, b, time) => `edge [ source ${a} target ${b} time "${time}" ]`,
    "]",
  ),
  dot: lines("graph {", (a, b, time) => `${a} -- ${b} [time="${time}"];`, "}"),
  networkx: lines("# contacts", (a, b, time) => `${a} ${b} {'time': '${time}'}`),
};

const noticesOf = async (text, options?) =>
  (await read(text, { timeColumn: "time", ...options })).notices.join("\n");

describe("a stray row is named", () => {
  test.each(Object.entries(FORMATS))("in %s", async (_, write) => {
    const notices = await noticesOf(write(WEEK.with(17, "2014-03-04T11:50:00")));
    expect(notices).toContain("Line 19 has the time 2014-03-04 11:50:00. That is far from all other rows");
    expect(notices).toContain("from 2024-03-04 09:00:00 to 2024-03-08 15:30:00");
    expect(notices).toContain("Most days of the recording are empty: 6 of its 3,658 have contacts");
  });

  test("in JSON, by its place among the edges", async () => {
    const links = WEEK.with(17, "2042-03-04").map((time, at) => ({ source: at % 7, target: 7, time }));
    expect(await noticesOf(JSON.stringify({ links }))).toMatch(
      /Edge 18 of the list has the time 2042-03-04\. /,
    );
  });

  test("with others, early and late, and however far from each other", async () => {
    const times = WEEK.with(0, "1970-01-01")
      .with(50, "2023-03-05")
      .with(99, "2024-04-06")
      .with(100, "2204-03-06");
    expect((await noticesOf(csv(times))).match(/Line \d+/g)).toEqual([
      "Line 2",
      "Line 52",
      "Line 101",
      "Line 102",
    ]);
  });

  test("and a badge's worth are counted", async () => {
    const times = [
      ...onDays([0, 1, 2, 3, 4], 60),
      ...onDays([7, 8, 9, 10, 11, 14, 15, 16, 17, 18], 80),
      ...onDays([-9000], 8),
    ];
    expect(await noticesOf(csv(times))).toContain("More rows like these: 3.");
  });

  test("as a number in the file's unit", async () => {
    const minutes = Array.from({ length: 50 }, (_, at) => 100 * at).with(3, 300_000);
    expect(await noticesOf(csv(minutes), { timeUnit: "minutes" })).toMatch(
      /Line 5 has the time 300000\..*from 0 to 4900/,
    );
  });

  test("beside two waves", async () => {
    expect(await noticesOf(csv([...onDays([0, 1, 365, 366]), "2014-03-05"]))).toContain("Line 162 has");
  });
});

test.each([
  ["weekends", onDays([0, 1, 2, 3, 4, 7, 8, 9, 10, 11]), false],
  ["a Friday, and one row on the Monday", [...onDays([4]), ...onDays([7], 1)], false],
  ["two waves a year apart", onDays([0, 1, 365, 366]), true],
  ["a small second wave", [...WEEK, ...onDays([365], 12)], true],
  ["one row a month", onDays([0, 30, 61, 91, 122, 153, 183, 214, 244, 275], 1), true],
])("no row is a stray in a recording with %s", async (_, times, isMostlyEmpty) => {
  const notices = await noticesOf(csv(times));
  expect(notices).not.toContain("Line");
  expect(notices.includes("Most days")).toBe(isMostlyEmpty);
});

test.each([
  [{}, true],
  [{ edgeWeight: "count" }, false],
  [{ edgeWeight: "minutes" }, false],
  [{ timeColumn: "time" }, false],
])("with %j, repeated edges get a notice: %s", async (options, isNoticed) => {
  const { notices } = await read("a,b,time,minutes\nx,y,10,2\nx,y,20,3\ny,z,30,1\n", options);
  expect(notices.includes("Repeated edges merged: 1.")).toBe(isNoticed);
});
