import { largestComponentOf } from "@gnna/api/study/largest-component.ts";
import { edgeTable } from "@gnna/core/network/graph.ts";
import { packDataset, unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import { daysOf } from "@gnna/core/network/recording.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { edgeColumnOf, read, refusal } from "./support.ts";

const HOUR = 3600;
const utc = (text) => Date.parse(`${text}Z`) / 1000;
const timed = (name, cells, options = {}) =>
  read([`from\tto\t${name}`, ...cells.map((cell) => `a\tb\t${cell}`)].join("\n"), {
    timeColumn: 3,
    ...options,
  });

function contactsOf({ graph, ids, recording: { edges, times, weights } }) {
  const { sources, targets } = edgeTable(graph);
  const pairOf = (edge) => [ids[sources[edge]], ids[targets[edge]]].sort().join("~");
  return Array.from(edges, (edge, row) => [times[row], pairOf(edge), ...(weights ? [weights[row]] : [])]);
}

test.each([
  ["time", "140", 140],
  ["time", "-2.5", -2.5],
  ["time", "1385982020", 1385982020],
  ["time", "1385982020500", 1385982020.5],
  ["time", "1385982020000000000", 1385982020],
  ["day", "3", 72 * HOUR],
  ["t (min)", "1,5", 90],
  ["time_ms", "250", 0.25],
  ["date", "45322.5", utc("2024-01-31T12:00")],
  ["time", "45322.3958333333", utc("2024-01-31T09:30")],
  ["time", "45322.5", 45322.5],
  ["date", "20240131", utc("2024-01-31T00:00")],
  ["when", "2024-01-31", utc("2024-01-31T00:00")],
  ["when", "2024/1/31 9:30", utc("2024-01-31T09:30")],
  ["when", "2024-01-31T09:30:20.5+01:00", utc("2024-01-31T08:30:20.5")],
  ["when", "2024-01-31 09:30:20 UTC", utc("2024-01-31T09:30:20")],
  ["when", "01.02.2024 09:30", utc("2024-02-01T09:30")],
  ["when", "31/01/2024", utc("2024-01-31T00:00")],
  ["when", "1/31/24 12:05 AM", utc("2024-01-31T00:05")],
  ["when", "31-Jan-24", utc("2024-01-31T00:00")],
  ["when", "31jan2024 09:30:00", utc("2024-01-31T09:30")],
  ["when", "Wednesday, January 31st, 2024 at 9pm", utc("2024-01-31T21:00")],
  ["when", "Wed, 31 Jan 2024 09:30:00 -0500", utc("2024-01-31T14:30")],
  ["when", "09:30", 9.5 * HOUR],
])("under %j, the time %j is read", async (name, cell, seconds) => {
  expect([...(await timed(name, [cell])).recording.times]).toEqual([seconds]);
});

test("the order of day and month comes from the other dates or from the flag, and is never guessed", async () => {
  const first = async (...given) => (await timed("date", ...given)).recording.times[0];
  expect(await first(["01/02/2024", "13/02/2024"])).toBe(utc("2024-02-01T00:00"));
  expect(await first(["01/02/2024", "02/13/2024"])).toBe(utc("2024-01-02T00:00"));
  expect(await first(["01/02/2024"], { dateOrder: "mdy" })).toBe(utc("2024-01-02T00:00"));
  await expect(first(["01/02/2024"])).rejects.toMatchObject(refusal(/Line 2 .*--date-order/));
});

test.each([
  [["1", ""], /Line 3 has no time/],
  [["1", "soon"], /Line 3 has "soon"/],
  [["2024-01-31", "2024-02-30"], /Line 3 has "2024-02-30"/],
  [["2024-01-31", "17"], /Line 3 has a number/],
  [["2024-01-31", "09:30"], /Line 3 .*a date, or none/],
  [["13/02/2024", "02/13/2024"], /Line 2 .*"02\/13\/2024" shows/],
])("the times %j are refused", async (cells, message) => {
  await expect(timed("time", cells)).rejects.toMatchObject(refusal(message));
});

test("a unit that was not given is named, and one that was is used", async () => {
  expect((await timed("time", ["2"])).notices.join()).toMatch(/read as seconds.*--time-unit/);
  expect((await timed("time", ["2"], { timeUnit: "hours" })).recording.times[0]).toBe(2 * HOUR);
});

test("a time of day takes its date from the column beside it", async () => {
  const network = await read("date,time,from,to\n2024-01-31,09:30,a,b\n", { timeColumn: "time" });
  expect(contactsOf(network)).toEqual([[utc("2024-01-31T09:30"), "a~b"]]);
});

test("a recording is its rows in order, also when packed or cut to a component, and changes no weight", async () => {
  const time = fc.integer({ min: -40, max: 40 }).map((step) => step * 1234.5);
  const row = fc.tuple(time, fc.nat(3), fc.integer({ min: 3, max: 7 }), fc.nat(3));
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 40 }), async (rows) => {
    const text = ["time,from,to,w", "0,x,y,1", ...rows].join("\n");
    const network = await read(text, { timeColumn: "time", edgeWeight: "w" });
    const { edges, times, weights } = network.recording;
    const sorted = Array.from(edges, (edge, at) => [times[at], edge, weights[at]]);
    expect(sorted).toEqual(sorted.toSorted((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]));
    const expected = rows
      .filter(([, a, b]) => a !== b)
      .map(([at, a, b, weight]) => [at, `${a}~${b}`, weight]);
    expect(contactsOf(network).sort()).toEqual([[0, "x~y", 1], ...expected].sort());
    expect(edgeColumnOf(network)).toEqual(edgeColumnOf(await read(text, { edgeWeight: "w" })));
    expect(unpackDataset(packDataset(network)).recording).toEqual(network.recording);
    const largest = largestComponentOf(network);
    expect(contactsOf(largest)).toEqual(
      contactsOf(network).filter(([, pair]) => largest.ids.includes(pair[0])),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a packed recording that names no edge, or is out of order, is refused", async () => {
  const network = await timed("time", ["1", "2"]);
  for (const fault of [{ edges: Int32Array.of(0, 1) }, { times: Float64Array.of(2, 1) }]) {
    const packed = packDataset({ ...network, recording: { ...network.recording, ...fault } });
    expect(() => unpackDataset(packed)).toThrow(/contact 1 of its recording/);
  }
});

test.each([0, 5, 13, 22.3, -100])("working days are found on a clock that starts at hour %d", (origin) => {
  const hours = [0, 1, 4].flatMap((day) => [8, 9, 11, 14, 16, 18].map((hour) => 24 * day + hour - origin));
  const times = Float64Array.from(hours, (hour) => hour * HOUR);
  const days = daysOf({ times, edges: new Int32Array(times.length) });
  expect(days.map(({ day, from, to }) => [day, from, to])).toEqual([
    [0, 0, 6],
    [1, 6, 12],
    [4, 12, 18],
  ]);
  for (const { day, from, to, start } of days) {
    expect(start).toBe(days[0].start + 24 * HOUR * day);
    expect([times[from] >= start, times[to - 1] < start + 24 * HOUR]).toEqual([true, true]);
  }
});
