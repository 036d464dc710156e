import { type TeaArray, type byte, equals } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { copyOfRange, toElement } from '../collections/arrays';
import { listView } from '../collections/list-view';
import { sortElements, strictOrder } from '../collections/sorting';
import { checkPosition } from '../support/ranges';

/** @staticsOf java.util.Arrays */
export class ArraysStatics extends BuiltIns {
  /** A list of the values, whose size is fixed. */
  asList<T>(...values: T[]): T[] {
    return Object.seal(values);
  }

  /**
   * A live view of an array as a list, whose size is fixed.
   * @name asList
   */
  viewAsList<T>(array: TeaArray<T>): T[] {
    const { types } = this.render;
    return listView(array, 0, array.length, (value) => toElement(array, value, types)) as T[];
  }

  /**
   * The elements as `[a, b]`.
   * @name toString
   */
  toText(array: TeaArray<unknown> | null): string {
    return this.render.plainText(array);
  }

  /** Sorts in place, in natural order. */
  sort(array: TeaArray<unknown>): void;
  sort(array: TeaArray<byte>): void;
  sort(array: TeaArray<int>): void;
  sort(array: TeaArray<long>): void;
  sort(array: TeaArray<float>): void;
  sort(array: TeaArray<double>): void;
  sort(array: TeaArray<boolean>): void;
  sort(array: unknown[]): void {
    sortElements(array, strictOrder(this.budget), false, this.budget);
  }

  /** Whether two arrays have equal elements in the same order, or are both null. */
  equals(a: TeaArray<unknown> | null, b: TeaArray<unknown> | null): boolean {
    this.budget.charge((a?.length ?? 0) + (b?.length ?? 0));
    return equals(a && [...a], b && [...b], this.budget);
  }

  /** A copy of this length, cut short or filled up with zeros, false or nulls. */
  copyOf(array: TeaArray<unknown>, length: int): TeaArray<unknown>;
  copyOf(array: TeaArray<string>, length: int): TeaArray<string>;
  copyOf(array: TeaArray<byte>, length: int): TeaArray<byte>;
  copyOf(array: TeaArray<int>, length: int): TeaArray<int>;
  copyOf(array: TeaArray<long>, length: int): TeaArray<long>;
  copyOf(array: TeaArray<float>, length: int): TeaArray<float>;
  copyOf(array: TeaArray<double>, length: int): TeaArray<double>;
  copyOf(array: TeaArray<boolean>, length: int): TeaArray<boolean>;
  copyOf(array: unknown[], length: int): unknown[] {
    return copyOfRange(array, 0, length, this.budget);
  }

  /** A copy of the elements from `from` up to `to`, which may lie past the end as for `copyOf`. */
  copyOfRange(array: TeaArray<unknown>, from: int, to: int): TeaArray<unknown>;
  copyOfRange(array: TeaArray<string>, from: int, to: int): TeaArray<string>;
  copyOfRange(array: TeaArray<byte>, from: int, to: int): TeaArray<byte>;
  copyOfRange(array: TeaArray<int>, from: int, to: int): TeaArray<int>;
  copyOfRange(array: TeaArray<long>, from: int, to: int): TeaArray<long>;
  copyOfRange(array: TeaArray<float>, from: int, to: int): TeaArray<float>;
  copyOfRange(array: TeaArray<double>, from: int, to: int): TeaArray<double>;
  copyOfRange(array: TeaArray<boolean>, from: int, to: int): TeaArray<boolean>;
  copyOfRange(array: unknown[], from: int, to: int): unknown[] {
    return copyOfRange(array, checkPosition(from, array.length), to, this.budget);
  }
}
