// One mistyped date stretches a recording by years of empty days, and a replay then runs through them all.
import { fact, type Hole, joinWords, type Message, message, words } from "@gnna/core/message.ts";
import { DAY_SECONDS, daysOf } from "@gnna/core/network/recording.ts";
import { counted, formatCount } from "@gnna/core/wording.ts";

const MOST_NAMED = 5;
/** A weekend or a holiday is no gap. */
const LEAST_GAP = 7 * DAY_SECONDS;

interface RowTexts {
  placeOf(row: number): Hole;
  textOf(seconds: number): string;
}

/** Names the rows that lie far from all others, and says when most days are empty. */
export function strayTimeNotices(seconds: Float64Array, { placeOf, textOf }: RowTexts): Message[] {
  const times = seconds.slice().sort();
  const [first, last] = usualRange(times);
  const strays: number[] = [];
  for (let row = 0; row < seconds.length; row++)
    if (seconds[row] < first || seconds[row] > last) strays.push(row);
  const named = strays
    .slice(0, MOST_NAMED)
    .map((row) => words`${placeOf(row)} has the time ${textOf(seconds[row])}.`);
  const more =
    strays.length > named.length
      ? [`More rows like these: ${formatCount(strays.length - named.length)}.`]
      : [];
  const days = daysOf({ times });
  const length = (days.at(-1)?.day ?? 0) + 1;
  const notices: Message[] = [];
  if (strays.length > 0) {
    const rest = `That is far from all other rows, which run from ${textOf(first)} to ${textOf(last)}.`;
    notices.push(
      message`[stray-times] ${joinWords([...named, ...more, rest], " ")} Correct what is mistyped: every row is
        used as it is.${fact({ count: strays.length })}`,
    );
  }
  if (2 * days.length < length && days.length > 0) {
    notices.push(
      message`[empty-days] Most days of the recording are empty: ${counted({ count: days.length })} of its
        ${counted({ length })} have contacts. A replay runs through the empty days too.`,
    );
  }
  return notices;
}

/** The first and last of these sorted times, but for a few at either end that lie beyond a wide gap. */
function usualRange(times: Float64Array): [number, number] {
  const count = times.length;
  if (count < 5) return [times[0], times[count - 1]];
  // More rows than this are a wave of their own.
  const few = Math.max(Math.min(5, Math.ceil(count / 10)), Math.floor(count / 100));
  let [from, to] = [few, count - 1 - few];
  // Among few rows, wide gaps come by chance.
  const widest = Math.max(LEAST_GAP, (times[to] - times[from]) * Math.max(0.5, 20 / count));
  while (from > 0 && times[from] - times[from - 1] <= widest) from--;
  while (to < count - 1 && times[to + 1] - times[to] <= widest) to++;
  return [times[from], times[to]];
}
