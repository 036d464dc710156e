import { Fault } from '../execution/fault';

/**
 * A float or double held as `Object` or `Number`, or in a collection. An int is a bare JavaScript
 * number there and a long a bigint, so the four kinds stay apart. A bare number that is no int
 * came from an application's plain `number`.
 */
export class Real {
  constructor(
    readonly kind: 'float' | 'double',
    readonly value: number,
  ) {}

  toString(): string {
    return this.kind === 'float' ? floatText(this.value) : doubleText(this.value);
  }

  toJSON(): number {
    return this.kind === 'float' ? shortestFloat(this.value) : this.value;
  }
}

/** A number that is known to be an int. A bare whole number could also be an application's plain `number`. */
export class ExactInt {
  constructor(readonly value: number) {}
}

export function exactInt(value: number | null): ExactInt | null {
  return value == null ? null : new ExactInt(value);
}

export type AnyNumber = number | bigint | Real;
export type NumberKind = 'int' | 'long' | 'float' | 'double' | 'number';

export function boxDouble(value: number): Real;
export function boxDouble(value: number | null): Real | null;
export function boxDouble(value: number | null): Real | null {
  // The value is coerced because numbers are printed unescaped, and an application may return a visitor's
  // string where it declared a number.
  return value == null ? null : new Real('double', Number(value));
}

export function boxFloat(value: number): Real;
export function boxFloat(value: number | null): Real | null;
export function boxFloat(value: number | null): Real | null {
  return value == null ? null : new Real('float', Math.fround(value));
}

export function isNumber(value: unknown): value is AnyNumber {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Real;
}

export function numberKind(value: AnyNumber): NumberKind {
  if (typeof value === 'number') return (value | 0) === value ? 'int' : 'number';
  return typeof value === 'bigint' ? 'long' : value.kind;
}

export function toDouble(value: AnyNumber): number {
  return value instanceof Real ? value.value : Number(value);
}

export function toFloat(value: AnyNumber): number {
  return Math.fround(toDouble(value));
}

/** As Java narrows: a long keeps its low 32 bits; a real truncates and saturates, and NaN is 0. */
export function toInt(value: AnyNumber): number {
  if (typeof value === 'bigint') return Number(BigInt.asIntN(32, value));
  return Math.max(-0x80000000, Math.min(0x7fffffff, toDouble(value))) | 0;
}

export const LONG_MIN = -(2n ** 63n);
export const LONG_MAX = 2n ** 63n - 1n;

export function toLong(value: AnyNumber): bigint {
  if (typeof value === 'bigint') return value;
  const real = toDouble(value);
  if (Number.isNaN(real)) return 0n;
  if (Math.abs(real) >= 2 ** 63) return real > 0 ? LONG_MAX : LONG_MIN;
  return BigInt(Math.trunc(real));
}

/** Gives a whole-number divisor back, unless it is zero. */
export function divisor<T extends number | bigint>(value: T): T {
  if (value == 0) throw new Fault('division by zero', { kind: 'arithmetic' });
  return value;
}

/** Java's `Double.toString`, with the shortest digits that identify the value. */
export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return `${value}`;
  // Java always shows two digits, and picks the nearest such: Double.MIN_VALUE is 4.9E-324.
  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

export function floatText(value: number): string {
  return doubleText(shortestFloat(value));
}

/** The double with the fewest decimal digits that rounds to this float: 0.1 for `0.1f`. */
function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 2; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}
