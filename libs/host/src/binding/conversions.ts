import { type Budget, CORE_TYPES, type PrimitiveName, type TypeRef, boxDouble } from '@samovar/runtime';
import { parseReal, parseWhole } from '@samovar/stdlib';

/** Gives the value as its static type holds it, or null if the text is not one. */
type Conversion = (text: string, budget: Budget) => unknown;

const HEX_REAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

/**
 * Longer text is not parsed as a number. No real number needs more, and parsing it would let a visitor waste
 * CPU time.
 */
const LONGEST_NUMBER = 1_000;

export function toInteger(text: string, budget: Budget): number | null {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  const whole = text.length > LONGEST_NUMBER ? undefined : parseWhole(text, 10, 32, budget);
  return whole === undefined ? null : Number(whole);
}

function toLong(text: string, budget: Budget): bigint | null {
  return text.length > LONGEST_NUMBER ? null : (parseWhole(text, 10, 64, budget) ?? null);
}

function toDouble(text: string, budget: Budget): number | null {
  return text.length > LONGEST_NUMBER ? null : (parseReal(text, budget) ?? toHexReal(text));
}

function toHexReal(text: string): number | null {
  const [, sign, whole = '', fraction = '', exponent] = HEX_REAL.exec(text.trim()) ?? [];
  if (exponent === undefined) return null;
  const digits = Number(`0x${whole}${fraction}`);
  return (sign === '-' ? -1 : 1) * (digits && digits * 2 ** (Number(exponent) - 4 * fraction.length));
}

function toNumber(text: string, budget: Budget): unknown {
  return toInteger(text, budget) ?? toLong(text, budget) ?? boxDouble(toDouble(text, budget));
}

function narrowInteger(bits: number): Conversion {
  return (text, budget) => {
    const value = toInteger(text, budget);
    return value !== null && value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1) ? value : null;
  };
}

const PRIMITIVES: Readonly<Record<PrimitiveName, Conversion>> = {
  boolean: (text) => (text === '' ? null : text === 'true'),
  byte: narrowInteger(8),
  short: narrowInteger(16),
  int: toInteger,
  long: toLong,
  float: (text, budget) => {
    const value = toDouble(text, budget);
    return value === null ? null : Math.fround(value);
  },
  double: toDouble,
  number: toDouble,
};

const CLASSES = new Map<string, Conversion>([
  [CORE_TYPES.string, (text) => text],
  [CORE_TYPES.number, toNumber],
  [CORE_TYPES.object, (text, budget) => toNumber(text, budget) ?? text],
]);

/** Undefined for a type that no request parameter can have. */
export function conversionTo(type: TypeRef): Conversion | undefined {
  if (type.kind === 'class') return CLASSES.get(type.name);
  if (type.kind === 'primitive') return PRIMITIVES[type.name];
  return type.kind === 'boxed' && type.name !== 'short' && type.name !== 'byte'
    ? PRIMITIVES[type.name]
    : undefined;
}
