export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(ratios: readonly number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

export function formatChange(ratio: number): string {
  const size = (100 * Math.abs(ratio - 1)).toFixed(1);
  if (Number(size) === 0) return "0.0%";
  return `${ratio > 1 ? "+" : "−"}${size}%`;
}

/** Sums up ratios of gnna's figure to a rival's, where lower is better. One within `tie` of 1 is a tie. */
export function summaryOf(ratios: readonly number[], tie = 0): string {
  const mean = geometricMean(ratios);
  const won = ratios.filter((ratio) => ratio < 1 - tie).length;
  const lost = ratios.filter((ratio) => ratio > 1 + tie).length;
  const tied = `${ratios.length - won - lost}${tie > 0 ? ` (within ${100 * tie}%)` : ""}`;
  return `geometric mean ${formatChange(mean)}, median ${formatChange(median(ratios))}. Won ${won}, tied ${tied}, lost ${lost}.`;
}
