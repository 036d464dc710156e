/** A number as the sum of two doubles, which holds twice the digits of one. */
type Wide = readonly [high: number, low: number];

/** For results between this and its inverse, no step below overflows or loses digits. */
const LARGEST_RESULT = 1e280;

/**
 * `base ** exponent`, rounded correctly for a whole exponent, as Java's is. JavaScript's own is
 * often out by one digit, which shows: `10 ** -5` is 0.000009999999999999999.
 */
export function power(base: number, exponent: number): number {
  const rough = base ** exponent;
  const size = Math.abs(rough);
  if (exponent !== (exponent | 0) || !(size < LARGEST_RESULT && size > 1 / LARGEST_RESULT)) return rough;
  let result: Wide = [1, 0];
  for (const bit of Math.abs(exponent).toString(2)) {
    result = multiply(result, result);
    if (bit === '1') result = multiply(result, [base, 0]);
  }
  return exponent < 0 ? inverse(result) : result[0];
}

function inverse(value: Wide): number {
  const guess = 1 / value[0];
  const [high, low] = multiply(value, [guess, 0]);
  return guess + guess * (1 - high - low);
}

/** Dekker's product: the halves of two doubles multiply exactly, which gives the rounding error. */
function multiply([a, aLow]: Wide, [b, bLow]: Wide): Wide {
  const product = a * b;
  const [a1, a2] = halves(a);
  const [b1, b2] = halves(b);
  const error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2 + (a * bLow + aLow * b);
  const high = product + error;
  return [high, error - (high - product)];
}

function halves(value: number): Wide {
  const scaled = value * (2 ** 27 + 1);
  const high = scaled - (scaled - value);
  return [high, value - high];
}
