import { CORE_TYPES, type PrimitiveName, type TeaArray, type TypeRef, plain } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

const STRING: TypeRef = { kind: 'class', name: CORE_TYPES.string };

const boxed = (name: PrimitiveName): TypeRef => ({ kind: 'boxed', name });
const arrayOf = (name: PrimitiveName): TypeRef => ({ kind: 'array', element: { kind: 'primitive', name } });

/**
 * Checked casts from `Object`. They never convert: `toLong` of an int fails. Null passes.
 * @application CastApplication
 */
export class CastFunctions extends BuiltIns {
  /** The value, which must be an int. */
  toInt(value: unknown): int | null {
    return this.cast(value, boxed('int'));
  }

  /** The value, which must be a long. */
  toLong(value: unknown): long | null {
    return this.cast(value, boxed('long'));
  }

  /** The value, which must be a float. */
  toFloat(value: unknown): float | null {
    return this.cast(value, boxed('float'));
  }

  /** The value, which must be a double. */
  toDouble(value: unknown): double | null {
    return this.cast(value, boxed('double'));
  }

  /** The value, which must be a boolean. */
  toBoolean(value: unknown): boolean | null {
    return this.cast(value, boxed('boolean'));
  }

  /** The value, which must be a date. */
  toDate(value: unknown): Date | null {
    return this.cast(value, { kind: 'class', name: CORE_TYPES.date });
  }

  /**
   * The value, which must be a string. Call it as `CastApplication.toString`: the core function hides it.
   * @name toString
   */
  castToString(value: unknown): string | null {
    return this.cast(value, STRING);
  }

  /** The value, which must be an array of int. */
  toIntArray(value: unknown): TeaArray<int> | null {
    return this.cast(value, arrayOf('int'));
  }

  /** The value, which must be an array of long. */
  toLongArray(value: unknown): TeaArray<long> | null {
    return this.cast(value, arrayOf('long'));
  }

  /** The value, which must be an array of float. */
  toFloatArray(value: unknown): TeaArray<float> | null {
    return this.cast(value, arrayOf('float'));
  }

  /** The value, which must be an array of double. */
  toDoubleArray(value: unknown): TeaArray<double> | null {
    return this.cast(value, arrayOf('double'));
  }

  /** The value, which must be an array of strings. */
  toStringArray(value: unknown): TeaArray<string> | null {
    return this.cast(value, { kind: 'array', element: STRING });
  }

  private cast<T>(value: unknown, type: TypeRef): T | null {
    return plain(this.render.program.caster(type)(value)) as T | null;
  }
}
