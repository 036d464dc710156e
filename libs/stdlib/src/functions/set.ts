import { type TeaArray, equals } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { objectArray } from '../collections/arrays';
import { add, contains, remove } from '../collections/collections';

/**
 * Sets, such as an application or `keySet` gives. These functions never fail on null.
 * @application SetApplication
 */
export class SetFunctions extends BuiltIns {
  /** Adds a value; false if it was there already, or either is null. */
  add(set: Set<unknown> | null, value: unknown): boolean {
    return set != null && value != null && add(set, value, this.budget);
  }

  /** Removes a value; false if it was not there, or either is null. */
  remove(set: Set<unknown> | null, value: unknown): boolean {
    return set != null && value != null && remove(set, value, this.budget);
  }

  /** Whether the set has a value; false if either is null. */
  contains(set: Set<unknown> | null, value: unknown): boolean {
    return set != null && value != null && contains(set, value, this.budget);
  }

  /** Removes every element. */
  clear(set: Set<unknown> | null): void {
    set?.clear();
  }

  /** Whether the set is empty or null. */
  isEmpty(set: Set<unknown> | null): boolean {
    return !set?.size;
  }

  /** The count of elements; -1 for null. */
  size(set: Set<unknown> | null): int {
    return set?.size ?? -1;
  }

  /** Whether two sets have the same elements; false if either is null. */
  equals(a: Set<unknown> | null, b: Set<unknown> | null): boolean {
    return a != null && equals(a, b, this.budget);
  }

  /** A new array of the elements. Null gives null. */
  toArray<T>(set: Set<T> | null): TeaArray<T> | null {
    return (set == null ? null : objectArray(set, this.budget)) as TeaArray<T> | null;
  }
}
