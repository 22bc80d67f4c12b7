// How many days a case is infectious, from that number's mean and standard deviation.
//
// A period is 1 day plus a count. The count is binomial where it varies less than a Poisson count of its mean,
// and negative binomial where it varies more. A binomial has a whole number of trials, so two neighbouring ones
// are mixed to give the exact variance (as in Adan, van Eenige and Resing 1995).

/** Chances this far below the largest are dropped. */
const NEGLIGIBLE = 1e-15;

/** The chance of 1, 2, 3, … days. Whole days cannot vary less than by rounding the mean up or down at random. */
export function periodChances(meanDays: number, deviation: number): number[] {
  const mean = meanDays - 1;
  const variance = deviation * deviation;
  if (mean === 0) return [1];
  if (variance >= mean) return countChances(mean, 1 - mean / variance);

  const trials = Math.floor((mean * mean) / (mean - variance));
  const narrow = trials > mean ? binomial(mean, trials) : rounded(mean);
  const wide = binomial(mean, Math.max(trials, Math.floor(mean)) + 1);
  const [least, most] = [narrow, wide].map((chances) => varianceOf(chances, mean));
  const share = most > least ? Math.min(1, Math.max(0, (variance - least) / (most - least))) : 0;
  return Array.from(
    { length: Math.max(narrow.length, wide.length) },
    (_, count) => (1 - share) * (narrow[count] ?? 0) + share * (wide[count] ?? 0),
  );
}

function rounded(mean: number): number[] {
  const whole = Math.floor(mean);
  return [...new Array<number>(whole).fill(0), 1 - (mean - whole), mean - whole];
}

function binomial(mean: number, trials: number): number[] {
  return countChances(mean, -mean / (trials - mean));
}

/** All three kinds of count have p(k + 1) / p(k) = (mean (1 − b) + b k) / (k + 1), with b = 1 − mean / variance. */
function countChances(mean: number, b: number): number[] {
  const ratio = (count: number) => (mean * (1 - b) + b * count) / (count + 1);
  // Working outwards from the mean keeps long periods from overflowing.
  const start = Math.floor(mean);
  const chances = new Array<number>(start + 1).fill(1);
  for (let count = start; count > 0; count--) chances[count - 1] = chances[count] / ratio(count - 1);
  for (let count = start; chances[count] * ratio(count) > NEGLIGIBLE; count++) {
    chances.push(chances[count] * ratio(count));
  }
  const total = chances.reduce((sum, chance) => sum + chance, 0);
  return chances.map((chance) => chance / total);
}

function varianceOf(chances: number[], mean: number): number {
  return chances.reduce((sum, chance, count) => sum + chance * (count - mean) * (count - mean), 0);
}
