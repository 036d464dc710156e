import type { Collection, TeaArray } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { collect, objectArray } from '../collections/arrays';
import * as collections from '../collections/collections';
import * as lists from '../collections/lists';
import { joinTexts } from '../text/pieces';

/**
 * Lists. Elements compare by value and type: `1`, `1L`, `1.0` and `'1'` all differ.
 * @application ListApplication
 */
export class ListFunctions extends BuiltIns {
  /** A new, empty list. */
  createArrayList(): unknown[] {
    return [];
  }

  /** A new list with the same elements. */
  cloneList<T>(list: T[]): T[] {
    return collect(list, this.budget) as T[];
  }

  /** A new list with the elements of both. */
  mergeLists<T>(first: T[], second: T[]): T[] {
    const merged = this.cloneList(first);
    this.addAll(merged, second);
    return merged;
  }

  /** Adds at the end, and gives true. As a statement it prints that: write `ok = add(list, x)`. */
  add(list: unknown[], value: unknown): boolean {
    return collections.add(list, value, this.budget);
  }

  /**
   * Inserts at `index`.
   * @name add
   */
  addAt(list: unknown[], index: int, value: unknown): void {
    lists.insertAll(list, index, [value], this.budget);
  }

  /** Adds each of `values` at the end; true if there were any. */
  addAll(list: unknown[], values: Collection): boolean {
    return collections.addAll(list, values, this.budget);
  }

  /**
   * Inserts each of `values` at `index`; true if there were any.
   * @name addAll
   */
  addAllAt(list: unknown[], index: int, values: Collection): boolean {
    return lists.insertAll(list, index, values, this.budget);
  }

  /** Removes the first element that equals `value`; true if there was one. */
  remove(list: unknown[], value: unknown): boolean {
    return collections.remove(list, value, this.budget);
  }

  /**
   * Removes the element at `index`, and gives it. An int is always an index.
   * @name remove
   */
  removeAt<T>(list: T[], index: int): T {
    return lists.removeAt(list, index, this.budget) as T;
  }

  /** Removes every element that is among `values`; true if there was one. */
  removeAll(list: unknown[], values: Collection): boolean {
    return collections.removeAll(list, values, this.budget);
  }

  /** Replaces the element at `index`, and gives the old one. */
  set(list: unknown[], index: int, value: unknown): unknown {
    return lists.setElement(list, index, value);
  }

  /** The count of elements. */
  size(list: unknown[]): int {
    return list.length;
  }

  /** Removes every element. */
  clear(list: unknown[]): void {
    collections.clear(list, this.budget);
  }

  /** Whether an element equals `value`. */
  contains(list: unknown[], value: unknown): boolean {
    return collections.contains(list, value, this.budget);
  }

  /** Whether each of `values` is in the list. */
  containsAll(list: unknown[], values: Collection): boolean {
    return collections.containsAll(list, values, this.budget);
  }

  /** The index of the first element that equals `value`, or -1. */
  indexOf(list: unknown[], value: unknown): int {
    return lists.indexOfElement(list, value, this.budget);
  }

  /** The index of the last element that equals `value`, or -1. */
  lastIndexOf(list: unknown[], value: unknown): int {
    return lists.lastIndexOfElement(list, value, this.budget);
  }

  /** A live view of the elements from `from` up to `to`. It fails once the list changes size by other means. */
  subList<T>(list: T[], from: int, to: int): T[] {
    return lists.subList(list, from, to) as T[];
  }

  /** The unformatted text of each element, with `separator` between them. */
  join(list: unknown[], separator: string): string {
    return joinTexts(list, separator, this.render);
  }

  /** A new array of the elements. */
  toArray<T>(list: T[]): TeaArray<T> {
    return objectArray(list, this.budget) as TeaArray<T>;
  }
}
