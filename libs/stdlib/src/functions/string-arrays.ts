import type { TeaArray } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { filled, stringArray } from '../collections/arrays';

/** @application StringApplication */
export class StringArrayFunctions extends BuiltIns {
  /** An array of nulls. */
  createStringArray(length: int): TeaArray<string | null> {
    return stringArray(filled(length, null, this.budget), this.budget);
  }

  /** A copy of the array with `value` at its end. */
  addToStringArray(array: TeaArray<string | null>, value: string | null): TeaArray<string | null> {
    return stringArray([...array, value], this.budget);
  }

  /** Sets an element; false if the index is out of range. */
  setInStringArray(array: TeaArray<string | null>, index: int, value: string | null): boolean {
    const inRange = index >= 0 && index < array.length;
    if (inRange) array[index] = value;
    return inRange;
  }

  /** A copy without any element that equals `value`; null if nothing is left. */
  removeFromStringArray(
    array: TeaArray<string | null>,
    value: string | null,
  ): TeaArray<string | null> | null {
    this.budget.charge(array.length);
    const kept = array.filter((each) => (each && this.scanned(each)) !== value);
    return kept.length === 0 ? null : stringArray(kept, this.budget);
  }

  /**
   * A copy without the element at `index`; null if the index is out of range.
   * @name removeFromStringArray
   */
  removeAtIndex(array: TeaArray<string | null>, index: int): TeaArray<string | null> | null {
    return index >= 0 && index < array.length ? stringArray(array.toSpliced(index, 1), this.budget) : null;
  }
}
