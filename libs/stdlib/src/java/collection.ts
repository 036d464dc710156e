import { type Collection, type TeaArray, checkIndex, sizeOf } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { objectArray } from '../collections/arrays';
import * as collections from '../collections/collections';
import * as lists from '../collections/lists';

/** @membersOf java.util.Collection */
export class CollectionMembers extends BuiltIns {
  /** The count of elements. */
  size(collection: Collection): int {
    return sizeOf(collection);
  }

  /** Whether there are no elements. */
  isEmpty(collection: Collection): boolean {
    return sizeOf(collection) === 0;
  }

  /** Whether an element equals `value`. */
  contains(collection: Collection, value: unknown): boolean {
    return collections.contains(collection, value, this.budget);
  }

  /** Whether each of `values` is an element. */
  containsAll(collection: Collection, values: Collection): boolean {
    return collections.containsAll(collection, values, this.budget);
  }

  /** Adds a value; true if that changed the collection. */
  add(collection: Collection, value: unknown): boolean {
    return collections.add(collection, value, this.budget);
  }

  /** Adds each of `values`; true if that changed the collection. */
  addAll(collection: Collection, values: Collection): boolean {
    return collections.addAll(collection, values, this.budget);
  }

  /** Removes the first element that equals `value`; true if there was one. */
  remove(collection: Collection, value: unknown): boolean {
    return collections.remove(collection, value, this.budget);
  }

  /** Removes every element that is among `values`; true if there was one. */
  removeAll(collection: Collection, values: Collection): boolean {
    return collections.removeAll(collection, values, this.budget);
  }

  /** Removes every element that is not among `values`; true if there was one. */
  retainAll(collection: Collection, values: Collection): boolean {
    return collections.retainAll(collection, values, this.budget);
  }

  /** Removes every element. */
  clear(collection: Collection): void {
    collections.clear(collection, this.budget);
  }

  /** A new array of the elements. */
  toArray<T>(collection: Collection<T>): TeaArray<T> {
    return objectArray(collection, this.budget) as TeaArray<T>;
  }
}

/** @membersOf java.util.List */
export class ListMembers extends BuiltIns {
  /** The element at `index`. */
  get<T>(list: T[], index: int): T {
    return list[checkIndex(index, list.length)] as T;
  }

  /** Replaces the element at `index`, and gives the old one. */
  set(list: unknown[], index: int, value: unknown): unknown {
    return lists.setElement(list, index, value);
  }

  /** Inserts at `index`. */
  add(list: unknown[], index: int, value: unknown): void {
    lists.insertAll(list, index, [value], this.budget);
  }

  /** Inserts each of `values` at `index`; true if there were any. */
  addAll(list: unknown[], index: int, values: Collection): boolean {
    return lists.insertAll(list, index, values, this.budget);
  }

  /** Removes the element at `index`, and gives it. */
  remove<T>(list: T[], index: int): T {
    return lists.removeAt(list, index, this.budget) as T;
  }

  /** The index of the first element that equals `value`, or -1. */
  indexOf(list: unknown[], value: unknown): int {
    return lists.indexOfElement(list, value, this.budget);
  }

  /** The index of the last element that equals `value`, or -1. */
  lastIndexOf(list: unknown[], value: unknown): int {
    return lists.lastIndexOfElement(list, value, this.budget);
  }

  /** A live view of the elements from `from` up to `to`. */
  subList<T>(list: T[], from: int, to: int): T[] {
    return lists.subList(list, from, to) as T[];
  }
}
