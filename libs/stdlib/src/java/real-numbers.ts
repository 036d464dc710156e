import { type TeaNumber, compare, doubleText, floatText, toDouble } from '@samovar/runtime';
import type { double, float, int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { parseReal, refuseNumber } from '../numbers/parse';

function compareReals(a: number, b: number): number {
  return a === 0 && b === 0 ? compare(1 / a, 1 / b) : compare(a, b);
}

/**
 * @membersOf java.lang.Double
 * @membersOf java.lang.Float
 */
export class RealMembers extends BuiltIns {
  /** Whether the value is not a number. */
  isNaN(value: TeaNumber): boolean {
    return Number.isNaN(toDouble(value));
  }

  /** Whether the value is infinite. */
  isInfinite(value: TeaNumber): boolean {
    return Math.abs(toDouble(value)) === Infinity;
  }
}

/** @staticsOf java.lang.Double */
export class DoubleStatics extends BuiltIns {
  /** The least double above zero. */
  readonly MIN_VALUE: double = Number.MIN_VALUE;
  /** The highest finite double. */
  readonly MAX_VALUE: double = Number.MAX_VALUE;
  /** Not a number. */
  readonly NaN: double = NaN;
  /** Above every other double. */
  readonly POSITIVE_INFINITY: double = Infinity;
  /** Below every other double. */
  readonly NEGATIVE_INFINITY: double = -Infinity;

  /** Reads a real such as `2.5`, `.5`, `1e3` or `NaN`, after trimming. Anything else fails. */
  parseDouble(text: string): double {
    return parseReal(text, this.budget) ?? refuseNumber(text, 'a double');
  }

  /**
   * As `parseDouble`; a double is given back.
   * @name valueOf
   */
  box(text: string): double | null;
  box(value: double): double | null;
  box(value: string | double): double {
    return typeof value === 'string' ? this.parseDouble(value) : value;
  }

  /**
   * The shortest digits that identify the value.
   * @name toString
   */
  toText(value: double): string {
    return doubleText(value);
  }

  /** -1, 0 or 1. NaN is the greatest, and -0.0 is less than 0.0. */
  compare(a: double, b: double): int {
    return compareReals(a, b);
  }

  /** Whether the value is not a number. */
  isNaN(value: double): boolean {
    return Number.isNaN(value);
  }

  /** Whether the value is infinite. */
  isInfinite(value: double): boolean {
    return Math.abs(value) === Infinity;
  }
}

/** @staticsOf java.lang.Float */
export class FloatStatics extends BuiltIns {
  /** The least float above zero. */
  readonly MIN_VALUE: float = 2 ** -149;
  /** The highest finite float. */
  readonly MAX_VALUE: float = (2 - 2 ** -23) * 2 ** 127;
  /** Not a number. */
  readonly NaN: float = NaN;
  /** Above every other float. */
  readonly POSITIVE_INFINITY: float = Infinity;
  /** Below every other float. */
  readonly NEGATIVE_INFINITY: float = -Infinity;

  /** Reads a real such as `2.5`, `.5`, `1e3` or `NaN`, after trimming. Anything else fails. */
  parseFloat(text: string): float {
    return Math.fround(parseReal(text, this.budget) ?? refuseNumber(text, 'a float'));
  }

  /**
   * As `parseFloat`; a float is given back.
   * @name valueOf
   */
  box(text: string): float | null;
  box(value: float): float | null;
  box(value: string | float): float {
    return typeof value === 'string' ? this.parseFloat(value) : value;
  }

  /**
   * The shortest digits that identify the value.
   * @name toString
   */
  toText(value: float): string {
    return floatText(value);
  }

  /** -1, 0 or 1. NaN is the greatest, and -0.0 is less than 0.0. */
  compare(a: float, b: float): int {
    return compareReals(a, b);
  }

  /** Whether the value is not a number. */
  isNaN(value: float): boolean {
    return Number.isNaN(value);
  }

  /** Whether the value is infinite. */
  isInfinite(value: float): boolean {
    return Math.abs(value) === Infinity;
  }
}
