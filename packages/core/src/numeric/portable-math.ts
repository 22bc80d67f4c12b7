// The last bits of Math.exp, Math.log and Math.pow may differ between engines and CPUs. These use only
// operations that IEEE 754 fixes exactly, so a seed gives the same plan on every machine.

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const bits = new DataView(new ArrayBuffer(8));

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export function exp(x: number): number {
  if (x > 709) return Number.POSITIVE_INFINITY;
  if (x < -708) return 0;
  const doublings = Math.round(x * Math.LOG2E);
  const rest = x - doublings * LN2_HIGH - doublings * LN2_LOW;
  let series = 1;
  for (let term = 13; term > 0; term--) series = 1 + (series * rest) / term;
  return series * powerOfTwo(doublings);
}

/** The natural logarithm of zero or a positive, normal number. */
export function log(x: number): number {
  if (x === 0) return Number.NEGATIVE_INFINITY;
  bits.setFloat64(0, x * Math.SQRT2);
  const doublings = (bits.getUint32(0) >>> 20) - 1023;
  const mantissa = x / powerOfTwo(doublings);
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let term = 21; term > 0; term -= 2) series = series * ratio * ratio + 1 / term;
  return doublings * LN2_HIGH + (doublings * LN2_LOW + 2 * ratio * series);
}

/** A positive base to any power. */
export function pow(base: number, exponent: number): number {
  return exp(exponent * log(base));
}
