import { LONG_MAX } from '@samovar/runtime';
import type { NumberValue } from './token';

/** Everything that a reader would take for one number, stray letters included. */
export const NUMBER_LIKE = /0[xX][\p{L}\p{N}_$]*|\d+(?:\.\d+)?(?:[eE][+-]\d)?[\p{L}\p{N}_$]*/uy;

const SHORT_WHOLE = /^\d{1,9}$/;
const HEX = /^0[xX]([0-9a-fA-F]+)([lL]?)$/;
const WHOLE = /^(\d+)([lL]?)$/;
const REAL = /^(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)([fFdD]?)$/;
const MAX_DIGITS = 19;

/** The value of a number literal, or what is wrong with it. */
export function readNumber(text: string): NumberValue | 'malformed' | 'too large' {
  if (SHORT_WHOLE.test(text)) return { type: 'int', value: Number(text) };
  const hex = HEX.exec(text);
  if (hex) {
    const digits = hex[1]!.replace(/^0+(?=.)/, '');
    if (digits.length > 16) return 'too large';
    const bits = BigInt(`0x${digits}`);
    if (digits.length <= 8 && !hex[2]) return { type: 'int', value: Number(BigInt.asIntN(32, bits)) };
    return { type: 'long', value: BigInt.asIntN(64, bits) };
  }
  const whole = WHOLE.exec(text);
  if (whole) {
    const digits = whole[1]!.replace(/^0+(?=.)/, '');
    if (digits.length > MAX_DIGITS || BigInt(digits) > LONG_MAX) return 'too large';
    const fitsInt = Number(digits) <= 0x7fffffff && !whole[2];
    return fitsInt ? { type: 'int', value: Number(digits) } : { type: 'long', value: BigInt(digits) };
  }
  const real = REAL.exec(text);
  if (!real) return 'malformed';
  const isFloat = real[2]!.toLowerCase() === 'f';
  const value = isFloat ? Math.fround(Number(real[1])) : Number(real[1]);
  return Number.isFinite(value) ? { type: isFloat ? 'float' : 'double', value } : 'too large';
}
