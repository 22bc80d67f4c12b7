// A column of times, in seconds. It holds either numbers of some unit, or dates.

import { DAY_SECONDS } from "@gnna/core/network/recording.ts";
import { isNumber } from "@gnna/core/numeric/cell-values.ts";
import { type Message, message, option, quote, refusal, words } from "@gnna/core/wording.ts";
import type { TIME_UNITS } from "../format-names.ts";
import type { ReadOptions } from "../read-options.ts";
import { wordsOf } from "../table/column-names.ts";
import { cellFault, numbersIn } from "./amounts.ts";
import type { Cells } from "./cells.ts";
import { type DateOrder, momentReader } from "./dates.ts";
import { strayTimeNotices } from "./stray-times.ts";

type TimeUnit = (typeof TIME_UNITS)[number];

interface Times {
  readonly seconds: Float64Array;
  readonly unit: TimeUnit | "dates";
  readonly notices: Message[];
}

/** Each unit is `seconds` over `parts`, and has the words that stand for it in a header. */
const UNITS: Record<TimeUnit, { seconds: number; parts: number; words: RegExp }> = {
  nanoseconds: { seconds: 1, parts: 1e9, words: /^(ns|nanos|nanoseconds?)$/ },
  microseconds: { seconds: 1, parts: 1e6, words: /^(μs|micros|microseconds?)$/ },
  milliseconds: { seconds: 1, parts: 1e3, words: /^(ms|msecs?|millis|milliseconds?)$/ },
  seconds: { seconds: 1, parts: 1, words: /^(s|secs?|seconds?)$/ },
  minutes: { seconds: 60, parts: 1, words: /^(mins?|minutes?)$/ },
  hours: { seconds: 3600, parts: 1, words: /^(h|hrs?|hours?)$/ },
  days: { seconds: DAY_SECONDS, parts: 1, words: /^days?$/ },
  weeks: { seconds: 7 * DAY_SECONDS, parts: 1, words: /^weeks?$/ },
};

/** The Unix times of 1973 and of 2096, and a spreadsheet's day numbers for 1954 and for 2119. */
const UNIX_TIMES = [1e8, 4e9];
const SHEET_DAYS = [20_000, 80_000];
const SHEET_DAY_OF_1970 = 25_569;
const PACKED_DATE = /^((?:19|20)\d{6})(?:(\d\d)(\d\d)(\d\d)?)?$/;

export function timesOf(cells: Cells, options: ReadOptions, likelyDecimalComma: boolean): Times {
  const { seconds, unit, notices } = readTimes(cells, options, likelyDecimalComma);
  const textOf = (time: number): string =>
    unit === "dates"
      ? new Date(1000 * time).toISOString().slice(0, 19).replace("T00:00:00", "").replace("T", " ")
      : String(Number(((time * UNITS[unit].parts) / UNITS[unit].seconds).toPrecision(15)));
  const strays = strayTimeNotices(seconds, { placeOf: (row) => cells.placeOfRow(row), textOf });
  return { seconds, unit, notices: [...notices, ...strays] };
}

function readTimes(cells: Cells, options: ReadOptions, likelyDecimalComma: boolean): Times {
  const read = momentReader();
  const isDate = (text: string): boolean =>
    !isNumber(text) && !Number.isNaN(read(text).dmy || read(text).mdy);
  if (cells.texts.some(isDate)) return datesOf(cells, options);

  const wrong = cells.texts.findIndex((text) => !isNumber(text) || /%|e\+?\d{3}/i.test(text));
  if (wrong >= 0)
    throw cellFault(cells, wrong, "time", "Write a number, or a date such as 2024-01-31 09:30.");
  const values = cells.resolve(numbersIn(cells, "time", likelyDecimalComma));
  const packed = options.timeUnit ? undefined : packedDates(values);
  const sheet = options.timeUnit ? undefined : sheetDates(cells.name, values);
  if (sheet)
    return {
      seconds: sheet,
      unit: "dates",
      notices: [
        message`[time-unit-guessed] Times are read as a spreadsheet's dates. For another unit, set ${option("timeUnit")}.`,
      ],
    };
  if (packed)
    return {
      seconds: packed,
      unit: "dates",
      notices: [message`[time-unit-guessed] Times are read as dates: year, month, day.`],
    };

  const unit = options.timeUnit ?? unitOf(cells.name, values);
  const { seconds, parts } = UNITS[unit];
  for (let row = 0; row < values.length; row++) values[row] = (values[row] * seconds) / parts;
  const notices = options.timeUnit
    ? []
    : [
        message`[time-unit-guessed] Times are read as ${{ unit }}. For another unit, set ${option("timeUnit")}.`,
      ];
  return { seconds: values, unit, notices };
}

function unitOf(name: string, values: Float64Array): TimeUnit {
  const words = wordsOf(name);
  const units = Object.keys(UNITS) as TimeUnit[];
  const areUnixTimes = (parts: number): boolean =>
    values.every((value) => value >= UNIX_TIMES[0] * parts && value <= UNIX_TIMES[1] * parts);
  return (
    units.find((unit) => UNITS[unit].seconds === 1 && areUnixTimes(UNITS[unit].parts)) ??
    units.find((unit) => words.some((word) => UNITS[unit].words.test(word))) ??
    (words.join() === "date" ? "days" : "seconds")
  );
}

/** Days since 1900. They show by their header, or by long fractions that all come to whole seconds. */
function sheetDates(name: string, values: Float64Array): Float64Array | undefined {
  if (!values.every((value) => value >= SHEET_DAYS[0] && value <= SHEET_DAYS[1])) return;
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01;
  const areSeconds =
    values.every((value) => isWhole(value * DAY_SECONDS)) && !values.every((value) => isWhole(value * 1000));
  if (!areSeconds && !/date/i.test(name)) return;
  return values.map((value) => Math.round((value - SHEET_DAY_OF_1970) * DAY_SECONDS * 1000) / 1000);
}

/** Numbers such as 20240131 and 202401310930, if every one is a date. */
function packedDates(values: Float64Array): Float64Array | undefined {
  const read = momentReader();
  const secondsOf = (value: number): number => {
    const [, date, hour = "0", minute = "00", second = "00"] = PACKED_DATE.exec(String(value)) ?? [];
    return date ? read(`${date} ${hour}:${minute}:${second}`).dmy : Number.NaN;
  };
  if (Number.isNaN(secondsOf(values[0]))) return;
  const seconds = values.map(secondsOf);
  return seconds.includes(Number.NaN) ? undefined : seconds;
}

function datesOf(cells: Cells, { dateOrder, timeUnit }: ReadOptions): Times {
  const { texts } = cells;
  const plain = cells.firstPlainRow();
  if (plain >= 0)
    throw refusal`[number-among-dates] ${cells.placeOfRow(plain)} has a number for its time, among dates.`;
  const read = momentReader();
  const readings = { dmy: new Float64Array(texts.length), mdy: new Float64Array(texts.length) };
  const { hasDate } = read(texts[0]);
  for (let at = 0; at < texts.length; at++) {
    const moment = read(texts[at]);
    if (Number.isNaN(moment.dmy) && Number.isNaN(moment.mdy))
      throw cellFault(cells, at, "time", "It must be a date that exists, such as 2024-01-31 09:30.");
    if (moment.hasDate !== hasDate) throw cellFault(cells, at, "time", "Give every time a date, or none.");
    readings.dmy[at] = moment.dmy;
    readings.mdy[at] = moment.mdy;
  }

  const faultOf = (order: DateOrder): number => readings[order].findIndex(Number.isNaN);
  const order = dateOrder ?? (faultOf("dmy") < 0 ? "dmy" : "mdy");
  const first = order === "dmy" ? "day" : "month";
  if (faultOf(order) >= 0) {
    const cause = dateOrder
      ? words`${option("dateOrder", order)} says`
      : `${quote(texts[faultOf("dmy")])} shows`;
    throw cellFault(cells, faultOf(order), "time", words`But ${cause} that the ${{ first }} comes first.`);
  }
  const doubtful = readings.dmy.findIndex((seconds, at) => seconds !== readings.mdy[at]);
  if (!dateOrder && doubtful >= 0 && faultOf("dmy") < 0 && faultOf("mdy") < 0) {
    const advice = words`Say ${option("dateOrder", "dmy")} if the day comes first, or
      ${option("dateOrder", "mdy")} if the month does.`;
    throw cellFault(cells, doubtful, "time", advice);
  }
  const notices = [
    ...(!dateOrder && doubtful >= 0
      ? [message`[date-order-guessed] Dates are read with the ${{ first }} first: only that fits them all.`]
      : []),
    ...(hasDate
      ? []
      : [message`[times-without-dates] The times have no dates, so they are read as one day.`]),
    ...(dateOrder && doubtful < 0
      ? [message`[option-not-used] ${option("dateOrder")} is not used: no date can be read in two ways.`]
      : []),
    ...(timeUnit ? [message`[option-not-used] ${option("timeUnit")} is not used: the times are dates.`] : []),
  ];
  return { seconds: cells.resolve(readings[order]), unit: "dates", notices };
}
