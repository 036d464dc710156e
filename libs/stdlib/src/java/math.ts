import { divisor as checkDivisor } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { CommonMath } from '../functions/math';

/** @staticsOf java.lang.Math */
export class MathStatics extends CommonMath {
  /** The ratio of a circle's circumference to its diameter. */
  readonly PI: double = Math.PI;
  /** The base of natural logarithms. */
  readonly E: double = Math.E;

  /** The cube root. */
  cbrt(value: double): double {
    return Math.cbrt(value);
  }

  /** The length of the long side of a right triangle. */
  hypot(x: double, y: double): double {
    return Math.hypot(x, y);
  }

  /** The logarithm to base 10. */
  log10(value: double): double {
    return Math.log10(value);
  }

  /** -1.0, 0.0 or 1.0, by the sign of the value. */
  signum(value: double): double;
  signum(value: float): float;
  signum(value: number): number {
    return Math.sign(value);
  }

  /** The quotient rounded down, where `/` rounds towards zero. */
  floorDiv(dividend: int, divisor: int): int {
    return Math.floor(dividend / checkDivisor(divisor)) | 0;
  }

  /** @name floorDiv */
  floorDivLong(dividend: long, divisor: long): long {
    return BigInt.asIntN(64, (dividend - this.floorModLong(dividend, divisor)) / divisor);
  }

  /** The remainder of `floorDiv`, which has the sign of the divisor. */
  floorMod(dividend: int, divisor: int): int {
    return (((dividend % checkDivisor(divisor)) + divisor) % divisor) | 0;
  }

  /** @name floorMod */
  floorModLong(dividend: long, divisor: long): long {
    return ((dividend % checkDivisor(divisor)) + divisor) % divisor;
  }
}
