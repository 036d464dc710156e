import { Fault, type TeaArray, type byte } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { type SortKey, lenientOrder, sortBy, sortElements, strictOrder } from '../collections/sorting';
import { foldCase } from '../text/case';
import { readPath } from '../values/beans';

// Each type of primitive array has an overload of its own: passed for another, it would be
// converted to a copy, and the copy sorted.

/**
 * Sorting in place. Equal elements keep their order, also in reverse. The natural order is: numbers
 * and dates by value, enums by position, false before true, and strings by UTF-16 code unit.
 * @application SortApplication
 */
export class SortFunctions extends BuiltIns {
  /** Sorts in natural order. Fails on null, and on elements that have no such order. */
  sortAscending(list: unknown[]): void;
  sortAscending(array: TeaArray<unknown>): void;
  sortAscending(array: TeaArray<byte>): void;
  sortAscending(array: TeaArray<int>): void;
  sortAscending(array: TeaArray<long>): void;
  sortAscending(array: TeaArray<float>): void;
  sortAscending(array: TeaArray<double>): void;
  sortAscending(array: TeaArray<boolean>): void;
  sortAscending(elements: unknown[]): void {
    sortElements(elements, strictOrder(this.budget), false, this.budget);
  }

  /** Sorts in natural order, and elements that have none by their text. Nulls come last, or first in reverse. */
  sort(list: unknown[], reverse: boolean): void;
  sort(array: TeaArray<unknown>, reverse: boolean): void;
  sort(array: TeaArray<int>, reverse: boolean): void;
  sort(array: TeaArray<long>, reverse: boolean): void;
  sort(array: TeaArray<float>, reverse: boolean): void;
  sort(array: TeaArray<double>, reverse: boolean): void;
  sort(array: TeaArray<boolean>, reverse: boolean): void;
  sort(elements: unknown[], reverse: boolean): void {
    sortElements(elements, lenientOrder(this.render), reverse, this.budget);
  }

  /**
   * Sorts strings, with or without regard to case.
   * @name sort
   */
  sortStrings(array: TeaArray<string>, reverse: boolean, ignoreCase: boolean): void;
  sortStrings(array: TeaArray<unknown>, reverse: boolean, ignoreCase: boolean): void;
  sortStrings(list: unknown[], reverse: boolean, ignoreCase: boolean): void;
  sortStrings(array: unknown[], reverse: boolean, ignoreCase: boolean): void {
    const read = (element: unknown): unknown => (ignoreCase ? this.caseless(element) : element);
    sortBy(array, [{ read, order: lenientOrder(this.render), reverse }], this.budget);
  }

  /**
   * Sorts by a property, or a path of them such as `'team.name'`. Strings compare without regard
   * to case, and nulls come last, or first in reverse. An unknown property fails.
   * @name sort
   */
  sortByProperty(list: unknown[], property: string, reverse: boolean): void;
  sortByProperty(array: TeaArray<unknown>, property: string, reverse: boolean): void;
  sortByProperty(elements: unknown[], property: string, reverse: boolean): void {
    sortBy(elements, [this.propertyKey(property, reverse)], this.budget);
  }

  /**
   * Sorts by several properties, each with its own direction; a later one breaks ties.
   * @name sort
   */
  sortByProperties(list: unknown[], properties: TeaArray<string>, reverse: TeaArray<boolean>): void;
  sortByProperties(array: TeaArray<unknown>, properties: TeaArray<string>, reverse: TeaArray<boolean>): void;
  sortByProperties(elements: unknown[], properties: (string | null)[], reverse: boolean[]): void {
    if (reverse.length < properties.length) throw new Fault('sort needs a direction for each property');
    this.budget.tick(properties.length);
    const keys = properties.map((property, index) => this.propertyKey(String(property), reverse[index]!));
    sortBy(elements, keys, this.budget);
  }

  /** Another name for `sort`. With one property, `reverse` may be a text: `true` in any case. */
  sortList(list: unknown[], reverse: boolean): void;
  sortList(list: unknown[], property: string, reverse: boolean): void;
  sortList(list: unknown[], property: string, reverse: string | null): void;
  sortList(list: unknown[], properties: TeaArray<string>, reverse: TeaArray<boolean>): void;
  sortList(list: unknown[], by: SortCriterion, reverse?: Direction): void {
    this.sortAnyhow(list, by, reverse);
  }

  /** Another name for `sort`. With one property, `reverse` may be a text: `true` in any case. */
  sortArray(array: TeaArray<unknown>, reverse: boolean): void;
  sortArray(array: TeaArray<int>, reverse: boolean): void;
  sortArray(array: TeaArray<long>, reverse: boolean): void;
  sortArray(array: TeaArray<float>, reverse: boolean): void;
  sortArray(array: TeaArray<double>, reverse: boolean): void;
  sortArray(array: TeaArray<boolean>, reverse: boolean): void;
  sortArray(array: TeaArray<unknown>, property: string, reverse: boolean): void;
  sortArray(array: TeaArray<unknown>, property: string, reverse: string | null): void;
  sortArray(array: TeaArray<unknown>, properties: TeaArray<string>, reverse: TeaArray<boolean>): void;
  sortArray(array: unknown[], by: SortCriterion, reverse?: Direction): void {
    this.sortAnyhow(array, by, reverse);
  }

  private sortAnyhow(elements: unknown[], by: SortCriterion, reverse?: Direction): void {
    if (typeof by === 'boolean') this.sort(elements, by);
    else if (typeof by === 'string') this.sortByProperty(elements, by, /^true$/i.test(String(reverse)));
    else this.sortByProperties(elements, by, reverse as boolean[]);
  }

  private propertyKey(path: string, reverse: boolean): SortKey {
    const read = (element: unknown): unknown => this.caseless(readPath(this.render, element, path, false));
    return { read, order: lenientOrder(this.render), reverse };
  }

  private caseless(value: unknown): unknown {
    return typeof value === 'string' ? foldCase(value, this.budget) : value;
  }
}

type SortCriterion = boolean | string | string[];
type Direction = boolean | string | boolean[] | null;
