/**
 * A number as decimal digits. Rounding these treats 1.005 as a tie, although the nearest double is slightly
 * less.
 */
export interface Decimal {
  readonly negative: boolean;
  /** Without leading or trailing zeros; empty for zero. */
  readonly digits: string;
  /** How many digits stand before the point. It may be negative, or exceed their count. */
  readonly point: number;
}

/** Reads the text of a finite number, such as `-12`, `0.5` or `1.0E-4`. */
export function toDecimal(text: string): Decimal {
  const negative = text[0] === '-';
  let point = -1;
  let end = +negative;
  for (; end < text.length && text[end] !== 'E' && text[end] !== 'e'; end++)
    if (text[end] === '.') point = end;
  const exponent = end < text.length ? Number(text.slice(end + 1)) : 0;
  const fraction = point < 0 ? '' : text.slice(point + 1, end);
  const digits = text.slice(+negative, point < 0 ? end : point) + fraction;
  let zeros = 0;
  while (zeros < digits.length && digits[zeros] === '0') zeros++;
  return normalise(negative, digits.slice(zeros), digits.length - zeros - fraction.length + exponent);
}

/** Multiplies by a power of ten. */
export function shift(value: Decimal, places: number): Decimal {
  return places === 0 ? value : normalise(value.negative, value.digits, value.point + places);
}

/** Keeps `count` significant digits, rounding half away from zero. */
export function roundToDigits(value: Decimal, count: number): Decimal {
  const { negative, digits, point } = value;
  if (count >= digits.length) return value;
  if (count < 0 || digits.charAt(count) < '5') {
    return normalise(negative, digits.slice(0, Math.max(count, 0)), point);
  }
  let last = count - 1;
  while (digits[last] === '9') last--;
  if (last < 0) return { negative, digits: '1', point: point + 1 };
  return { negative, digits: digits.slice(0, last) + (Number(digits[last]) + 1), point };
}

/** Keeps `places` digits after the point, rounding half away from zero. */
export function roundToPlaces(value: Decimal, places: number): Decimal {
  return roundToDigits(value, value.point + places);
}

/** The digits before the point; empty below 1. */
export function wholeDigits({ digits, point }: Decimal): string {
  return point > 0 ? digits.slice(0, point).padEnd(point, '0') : '';
}

/** The digits after the point, without trailing zeros. */
export function fractionDigits({ digits, point }: Decimal): string {
  return point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
}

/** Puts `separator` between groups of `width` digits, counted from the right. */
export function groupDigits(digits: string, width: number, separator: string): string {
  let end = digits.length % width || width;
  let grouped = digits.slice(0, end);
  for (; end < digits.length; end += width) grouped += separator + digits.slice(end, end + width);
  return grouped;
}

function normalise(negative: boolean, digits: string, point: number): Decimal {
  let end = digits.length;
  while (end > 0 && digits[end - 1] === '0') end--;
  return { negative, digits: digits.slice(0, end), point: end === 0 ? 0 : point };
}
