import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { parseReal, parseWhole } from '../numbers/parse';
import { cardinalWords, ordinalDigits, ordinalWords } from '../numbers/words';

/**
 * Numbers as English words, whatever the locale, and numbers from text.
 * @application NumberFormatApplication
 */
export class NumberFormatFunctions extends BuiltIns {
  /** The number in words: `one hundred and one`. Null gives null. */
  cardinal(value: long | null): string | null {
    return value == null ? null : cardinalWords(value);
  }

  /** The position in words: `twenty-second`. Null gives null. */
  ordinal(value: long | null): string | null {
    return value == null ? null : ordinalWords(value);
  }

  /** The position in digits: `22nd`. Null gives null. */
  shortOrdinal(value: long | null): string | null {
    return value == null ? null : ordinalDigits(value);
  }

  /** Reads an optional sign and digits, with no spaces. Anything else, or null, gives 0. */
  convertStringToInteger(text: string | null): int {
    return Number(parseWhole(text, 10, 32, this.budget) ?? 0);
  }

  /** Reads a real such as `2.5`, `.5`, `1e3` or `NaN`, after trimming. Anything else, or null, gives 0.0. */
  convertStringToDouble(text: string | null): double {
    return parseReal(text, this.budget) ?? 0;
  }

  /** As `convertStringToDouble`, in single precision. */
  convertStringToFloat(text: string | null): float {
    return Math.fround(this.convertStringToDouble(text));
  }

  /** Whether `convertStringToInteger` can read the text. */
  isInteger(text: string | null): boolean {
    return parseWhole(text, 10, 32, this.budget) !== undefined;
  }

  /** Whether `convertStringToDouble` can read the text. */
  isDouble(text: string | null): boolean {
    return parseReal(text, this.budget) !== undefined;
  }

  /** Whether `convertStringToFloat` can read the text. */
  isFloat(text: string | null): boolean {
    return this.isDouble(text);
  }

  /** -2147483648. */
  getIntegerMinValue(): int {
    return -(2 ** 31);
  }

  /** 2147483647. */
  getIntegerMaxValue(): int {
    return 2 ** 31 - 1;
  }
}
