/** The hexadecimal digits of a double's 52 bits of fraction. */
const ALL_PLACES = 13;
const LEAST_EXPONENT = -1022;

/**
 * A finite number that is not negative, as Java's `%a` writes it after the `0x`: 3 is `1.8p1`.
 * @param precision The digits after the point, to which it is rounded half to even. By default, as many as it needs.
 */
export function hexadecimalDigits(value: number, precision?: number): string {
  const places = Math.min(Math.max(precision ?? ALL_PLACES, 1), ALL_PLACES);
  let exponent = 0;
  let significand = value;
  for (; significand >= 2; exponent++) significand /= 2;
  // Java normalizes a subnormal number only if it rounds it.
  const least = places < ALL_PLACES ? -Infinity : LEAST_EXPONENT;
  for (; significand > 0 && significand < 1 && exponent > least; exponent--) significand *= 2;

  const scaled = significand * 16 ** places;
  const rounded = Math.round(scaled) - (scaled % 2 === 0.5 ? 1 : 0);
  const carries = rounded === 2 * 16 ** places;
  const digits = (carries ? rounded / 2 : rounded).toString(16).padStart(places + 1, '0');
  const fraction = digits.slice(1).replace(/0+$/, '');
  return `${digits[0]}.${fraction.padEnd(precision || 1, '0')}p${carries ? exponent + 1 : exponent}`;
}
