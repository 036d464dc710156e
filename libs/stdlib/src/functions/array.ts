import {
  CORE_TYPES,
  Fault,
  type TeaArray,
  type TeaNumber,
  arrayElementName,
  checkIndex,
  isTeaArray,
  simpleName,
  teaArray,
  toDouble,
  toInt,
} from '@samovar/runtime';
import type { double, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { copyOfRange, elementName, filled, fromElement, toElement } from '../collections/arrays';
import { joinTexts } from '../text/pieces';

/**
 * Arrays, such as `#(1, 2)` or `split` gives. An array keeps its length and its type of element.
 * @application ArrayApplication
 */
export class ArrayFunctions extends BuiltIns {
  /** The unformatted text of each element, with `separator` between them. */
  join(array: TeaArray<unknown>, separator: string): string;
  join(array: TeaArray<int>, separator: string): string;
  join(array: TeaArray<long>, separator: string): string;
  join(array: TeaArray<double>, separator: string): string;
  join(array: unknown[], separator: string): string {
    return joinTexts(array, separator, this.render);
  }

  /** Whether the value is an array. A list is not. */
  isArray(value: unknown): boolean {
    return isTeaArray(value);
  }

  /** A new array with the same elements. */
  cloneArray<T>(array: TeaArray<T>): TeaArray<T> {
    return copyOfRange(array, 0, array.length, this.budget) as TeaArray<T>;
  }

  /** A new array with the elements of both. */
  mergeArrays<T>(first: TeaArray<T>, second: TeaArray<T>): TeaArray<T> {
    this.budget.allowCollection(first.length + second.length);
    this.budget.charge(first.length + second.length);
    const element = elementName(first) === elementName(second) ? elementName(first) : CORE_TYPES.object;
    return teaArray(first.concat(second), element) as TeaArray<T>;
  }

  /** 1 for an array, 2 for an array of arrays, and so on; 0 for anything else. */
  getDimensions(value: unknown): int {
    return arrayElementName(value)?.split('[]').length ?? 0;
  }

  /** The length of an array; -1 for anything else. */
  getArrayLength(value: unknown): int {
    return isTeaArray(value) ? value.length : -1;
  }

  /** The element at `index` of an array of any type. */
  getArrayElement(array: unknown, index: int): unknown {
    const elements = this.asArray(array);
    return fromElement(elements, elements[checkIndex(index, elements.length)]);
  }

  /** Sets the element at `index` of an array of any type. Fails if the value is not of that type. */
  setArrayElement(array: unknown, index: int, value: unknown): void {
    const elements = this.asArray(array);
    elements[checkIndex(index, elements.length)] = toElement(elements, value, this.render.types);
  }

  /** An array of zeros. */
  createIntArray(length: int): TeaArray<int> {
    return teaArray(filled(length, 0, this.budget), 'int');
  }

  /**
   * An array of those values that are not null.
   * @name createIntArray
   */
  unboxInts(values: TeaArray<int | null>): TeaArray<int> {
    return teaArray(this.present(values).map(toInt), 'int');
  }

  /** An array of zeros. */
  createDoubleArray(length: int): TeaArray<double> {
    return teaArray(filled(length, 0, this.budget), 'double');
  }

  /**
   * An array of those values that are not null.
   * @name createDoubleArray
   */
  unboxDoubles(values: TeaArray<double | null>): TeaArray<double> {
    return teaArray(this.present(values).map(toDouble), 'double');
  }

  /** Sets an element. Note the order: the value, then the index. */
  setIntInArray(array: TeaArray<int>, value: int, index: int): void {
    array[checkIndex(index, array.length)] = value;
  }

  /** Sets an element. Note the order: the value, then the index. */
  setDoubleInArray(array: TeaArray<double>, value: double, index: int): void {
    array[checkIndex(index, array.length)] = value;
  }

  private present(values: readonly (TeaNumber | null)[]): TeaNumber[] {
    this.budget.charge(values.length);
    return values.filter((value) => value != null);
  }

  private asArray(value: unknown): unknown[] {
    if (isTeaArray(value)) return value;
    throw new Fault(
      `${value == null ? 'null' : simpleName(this.render.types.typeOf(value))} is not an array`,
    );
  }
}
