// The last bits of Math.exp, Math.log and Math.pow may differ between engines and CPUs. These use only
// operations that IEEE 754 fixes exactly, so a seed gives the same plan on every machine.

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const bits = new DataView(new ArrayBuffer(8));

const POWERS_OF_TWO = new Float64Array(2048);
for (let biased = 0; biased < POWERS_OF_TWO.length; biased++) {
  bits.setUint32(0, biased << 20);
  POWERS_OF_TWO[biased] = bits.getFloat64(0);
}

function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[(exponent + 1023) & 2047];
}

/** exp(x) is a power of two times the series of what that leaves of x. */
const TERMS = 13;

function restOf(x: number): number {
  const doublings = Math.round(x * Math.LOG2E);
  return x - doublings * LN2_HIGH - doublings * LN2_LOW;
}

function scaledUp(series: number, x: number): number {
  if (x > 709) return Number.POSITIVE_INFINITY;
  return x < -708 ? 0 : series * powerOfTwo(Math.round(x * Math.LOG2E));
}

export function exp(x: number): number {
  const rest = restOf(x);
  let series = 1;
  for (let term = TERMS; term > 0; term--) series = 1 + (series * rest) / term;
  return scaledUp(series, x);
}

/** `exp` of each value, in place, bit for bit. Four series go side by side, since each waits for its divisions. */
export function exponentiate(values: Float64Array): void {
  let at = 0;
  for (; at + 4 <= values.length; at += 4) {
    const w = restOf(values[at]);
    const x = restOf(values[at + 1]);
    const y = restOf(values[at + 2]);
    const z = restOf(values[at + 3]);
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    for (let term = TERMS; term > 0; term--) {
      a = 1 + (a * w) / term;
      b = 1 + (b * x) / term;
      c = 1 + (c * y) / term;
      d = 1 + (d * z) / term;
    }
    values[at] = scaledUp(a, values[at]);
    values[at + 1] = scaledUp(b, values[at + 1]);
    values[at + 2] = scaledUp(c, values[at + 2]);
    values[at + 3] = scaledUp(d, values[at + 3]);
  }
  for (; at < values.length; at++) values[at] = exp(values[at]);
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
