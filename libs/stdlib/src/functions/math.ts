import { Fault, type TeaArray, toInt, toLong } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { power } from '../numbers/power';
import { ieeeRemainder, roundHalfEven } from '../numbers/rounding';

/** What the application and `java.lang.Math` both have. */
export abstract class CommonMath extends BuiltIns {
  /** The value without its sign. The lowest int or long has no positive twin, and stays as it is. */
  abs(value: double): double;
  abs(value: float): float;
  abs(value: number): number;
  abs(value: number): number {
    return Math.abs(value);
  }

  /** @name abs */
  absInt(value: int): int {
    return Math.abs(value) | 0;
  }

  /** @name abs */
  absLong(value: long): long {
    return BigInt.asIntN(64, value < 0n ? -value : value);
  }

  /** The least of two or more numbers, or of an array. */
  min(a: int, b: int): int;
  min(a: long, b: long): long;
  min(a: float, b: float): float;
  min(a: double, b: double): double;
  min(a: number, b: number): number;
  min(...values: int[]): int;
  min(...values: long[]): long;
  min(...values: float[]): float;
  min(...values: double[]): double;
  min(...values: number[]): number;
  min(...values: (number | bigint)[]): number | bigint {
    return this.extreme(values, 'min');
  }

  /** @name min */
  leastOf(array: TeaArray<int>): int;
  leastOf(array: TeaArray<long>): long;
  leastOf(array: TeaArray<float>): float;
  leastOf(array: TeaArray<double>): double;
  leastOf(array: TeaArray<number>): number;
  leastOf(array: (number | bigint)[]): number | bigint {
    return this.extreme(array, 'min');
  }

  /** The greatest of two or more numbers, or of an array. */
  max(a: int, b: int): int;
  max(a: long, b: long): long;
  max(a: float, b: float): float;
  max(a: double, b: double): double;
  max(a: number, b: number): number;
  max(...values: int[]): int;
  max(...values: long[]): long;
  max(...values: float[]): float;
  max(...values: double[]): double;
  max(...values: number[]): number;
  max(...values: (number | bigint)[]): number | bigint {
    return this.extreme(values, 'max');
  }

  /** @name max */
  greatestOf(array: TeaArray<int>): int;
  greatestOf(array: TeaArray<long>): long;
  greatestOf(array: TeaArray<float>): float;
  greatestOf(array: TeaArray<double>): double;
  greatestOf(array: TeaArray<number>): number;
  greatestOf(array: (number | bigint)[]): number | bigint {
    return this.extreme(array, 'max');
  }

  /** The nearest whole number; a half goes up. NaN gives 0, and a value out of range the nearest limit. */
  round(value: double): long {
    return toLong(Math.round(value));
  }

  /** @name round */
  roundFloat(value: float): int {
    return toInt(Math.round(value));
  }

  /** The nearest whole number; a half goes to the even one. */
  rint(value: double): double {
    return roundHalfEven(value);
  }

  /** The least whole number that is not below the value. */
  ceil(value: double): double {
    return Math.ceil(value);
  }

  /** The greatest whole number that is not above the value. */
  floor(value: double): double {
    return Math.floor(value);
  }

  /** The square root. */
  sqrt(value: double): double {
    return Math.sqrt(value);
  }

  /** `base` to the power of `exponent`. */
  pow(base: double, exponent: double): double {
    return power(base, exponent);
  }

  /** e to the power of the value. */
  exp(value: double): double {
    return Math.exp(value);
  }

  /** The natural logarithm. */
  log(value: double): double {
    return Math.log(value);
  }

  /** The sine. */
  sin(radians: double): double {
    return Math.sin(radians);
  }

  /** The cosine. */
  cos(radians: double): double {
    return Math.cos(radians);
  }

  /** The tangent. */
  tan(radians: double): double {
    return Math.tan(radians);
  }

  /** The arc sine, in radians. */
  asin(value: double): double {
    return Math.asin(value);
  }

  /** The arc cosine, in radians. */
  acos(value: double): double {
    return Math.acos(value);
  }

  /** The arc tangent, in radians. */
  atan(value: double): double {
    return Math.atan(value);
  }

  /** The angle of the point (`x`, `y`), in radians. */
  atan2(y: double, x: double): double {
    return Math.atan2(y, x);
  }

  /** An angle in degrees. */
  toDegrees(radians: double): double {
    return radians * (180 / Math.PI);
  }

  /** An angle in radians. */
  toRadians(degrees: double): double {
    return degrees * (Math.PI / 180);
  }

  /** What is left of `dividend` after taking the nearest multiple of `divisor`; it may be negative. */
  IEEEremainder(dividend: double, divisor: double): double {
    return ieeeRemainder(dividend, divisor);
  }

  /** A random number from 0 up to 1. Not for secrets. */
  random(): double {
    return Math.random();
  }

  private extreme(values: (number | bigint)[], which: 'min' | 'max'): number | bigint {
    if (values.length === 0) throw new Fault('there are no numbers to choose from');
    this.budget.charge(values.length);
    return values.reduce((a, b) => {
      // `Math` knows of NaN and the two zeros, but does not take longs.
      if (typeof a === 'number' && typeof b === 'number') return Math[which](a, b);
      return (which === 'min' ? a < b : a > b) ? a : b;
    });
  }
}

/**
 * Arithmetic beyond the operators.
 * @application MathApplication
 */
export class MathFunctions extends CommonMath {
  /** The ratio of a circle's circumference to its diameter. */
  getPI(): double {
    return Math.PI;
  }

  /** The base of natural logarithms. */
  getE(): double {
    return Math.E;
  }
}
