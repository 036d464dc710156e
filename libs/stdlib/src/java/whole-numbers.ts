import { LONG_MAX, LONG_MIN, compare } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { parseWhole, refuseNumber } from '../numbers/parse';

/** As in Java, a radix that has no digits means ten. */
function textInRadix(value: number | bigint, radix: number): string {
  return value.toString(radix >= 2 && radix <= 36 ? radix : 10);
}

/** @staticsOf java.lang.Integer */
export class IntegerStatics extends BuiltIns {
  /** The lowest int. */
  readonly MIN_VALUE: int = -(2 ** 31);
  /** The highest int. */
  readonly MAX_VALUE: int = 2 ** 31 - 1;

  /** Reads an optional sign and digits, by default decimal. Anything else fails. */
  parseInt(text: string, radix: int = 10): int {
    return Number(parseWhole(text, radix, 32, this.budget) ?? refuseNumber(text, 'an int'));
  }

  /**
   * As `parseInt`; an int is given back.
   * @name valueOf
   */
  box(text: string, radix?: int): int | null;
  box(value: int): int | null;
  box(value: string | int, radix?: int): int {
    return typeof value === 'string' ? this.parseInt(value, radix) : value;
  }

  /**
   * The digits, by default decimal, after a minus sign if the value is negative.
   * @name toString
   */
  toText(value: int, radix: int = 10): string {
    return textInRadix(value, radix);
  }

  /** The 32 bits in hexadecimal, without leading zeros. */
  toHexString(value: int): string {
    return (value >>> 0).toString(16);
  }

  /** The 32 bits, without leading zeros. */
  toBinaryString(value: int): string {
    return (value >>> 0).toString(2);
  }

  /** -1, 0 or 1. */
  compare(a: int, b: int): int {
    return compare(a, b);
  }
}

/** @staticsOf java.lang.Long */
export class LongStatics extends BuiltIns {
  /** The lowest long. */
  readonly MIN_VALUE: long = LONG_MIN;
  /** The highest long. */
  readonly MAX_VALUE: long = LONG_MAX;

  /** Reads an optional sign and digits, by default decimal. Anything else fails. */
  parseLong(text: string, radix: int = 10): long {
    return parseWhole(text, radix, 64, this.budget) ?? refuseNumber(text, 'a long');
  }

  /**
   * As `parseLong`; a long is given back.
   * @name valueOf
   */
  box(text: string, radix?: int): long | null;
  box(value: long): long | null;
  box(value: string | long, radix?: int): long {
    return typeof value === 'string' ? this.parseLong(value, radix) : value;
  }

  /**
   * The digits, by default decimal, after a minus sign if the value is negative.
   * @name toString
   */
  toText(value: long, radix: int = 10): string {
    return textInRadix(value, radix);
  }

  /** The 64 bits in hexadecimal, without leading zeros. */
  toHexString(value: long): string {
    return BigInt.asUintN(64, value).toString(16);
  }

  /** The 64 bits, without leading zeros. */
  toBinaryString(value: long): string {
    return BigInt.asUintN(64, value).toString(2);
  }

  /** -1, 0 or 1. */
  compare(a: long, b: long): int {
    return compare(a, b);
  }
}
