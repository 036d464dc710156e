import { type TeaNumber, compare, toDouble, toFloat, toInt, toLong } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

/** @membersOf java.lang.Number */
export class NumberMembers extends BuiltIns {
  /** As an int. A real loses its fraction and stops at the limits; a long keeps its low 32 bits. */
  intValue(value: TeaNumber): int {
    return toInt(value);
  }

  /** As a long. A real loses its fraction and stops at the limits. */
  longValue(value: TeaNumber): long {
    return toLong(value);
  }

  /** The nearest float. */
  floatValue(value: TeaNumber): float {
    return toFloat(value);
  }

  /** The nearest double. */
  doubleValue(value: TeaNumber): double {
    return toDouble(value);
  }

  /** -1, 0 or 1. */
  compareTo(value: TeaNumber, other: TeaNumber): int {
    return compare(value, other);
  }
}
