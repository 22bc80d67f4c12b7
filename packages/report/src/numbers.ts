/** A count or an expected count of people: whole from 100 up, otherwise three significant digits. */
export function formatCount(count: number): string {
  return count >= 100 ? count.toLocaleString("en-US", { maximumFractionDigits: 0 }) : toDigits(count, 3);
}

export function formatShare(share: number): string {
  return `${toDigits(100 * share, 4)}%`;
}

/** To so many significant digits. A number whose zeros would have to be counted gets an exponent: 2.1e-8. */
export function toDigits(value: number, digits: number): string {
  if (value === 0 || Math.abs(value) >= 1e-5)
    return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
  return Number(value.toPrecision(digits)).toExponential();
}
