/** The nearest whole number; a tie goes to the even one. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  const isTie = Math.abs(value % 1) === 0.5;
  return isTie && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** IEEE 754's remainder: what is left after taking the nearest multiple, the even one in a tie. */
export function ieeeRemainder(dividend: number, divisor: number): number {
  const size = Math.abs(divisor);
  // `%` is exact, and taking an even number of divisors first keeps the parity of the quotient.
  let rest = Math.abs(dividend % (2 * size));
  if (2 * rest > size) {
    rest -= size;
    if (2 * rest >= size) rest -= size;
  }
  return dividend < 0 || Object.is(dividend, -0) ? -rest : rest;
}
