import { type Collection, Fault } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { JavaIterator, JavaListIterator } from '../collections/iterators';
import { insertAll, removeAt } from '../collections/lists';
import { sortElements } from '../collections/sorting';
import { type JavaComparator, orderOf } from '../values/comparator';

/** @membersOf java.util.Collection */
export class CollectionIteratorMembers extends BuiltIns {
  /** An iterator over the elements. */
  iterator(collection: Collection): JavaIterator {
    return new JavaIterator(collection, this.budget);
  }
}

/** @membersOf java.util.List */
export class ListOrderMembers extends BuiltIns {
  /** An iterator that stands before the element at `index`, by default the first. */
  listIterator(list: unknown[], index: int = 0): JavaListIterator {
    return new JavaListIterator(list, this.budget, index);
  }

  /** Sorts in place. Null is the natural order. */
  sort(list: unknown[], comparator: JavaComparator | null): void {
    sortElements(list, orderOf(comparator, this.budget), false, this.budget);
  }

  /** The first element. Fails if there is none. */
  getFirst(list: unknown[]): unknown {
    return notEmpty(list)[0];
  }

  /** The last element. Fails if there is none. */
  getLast(list: unknown[]): unknown {
    return notEmpty(list).at(-1);
  }

  /** Inserts at the start. */
  addFirst(list: unknown[], value: unknown): void {
    insertAll(list, 0, [value], this.budget);
  }

  /** Adds at the end. */
  addLast(list: unknown[], value: unknown): void {
    insertAll(list, list.length, [value], this.budget);
  }

  /** Removes the first element, and gives it. Fails if there is none. */
  removeFirst(list: unknown[]): unknown {
    return removeAt(notEmpty(list), 0, this.budget);
  }

  /** Removes the last element, and gives it. Fails if there is none. */
  removeLast(list: unknown[]): unknown {
    return removeAt(notEmpty(list), list.length - 1, this.budget);
  }
}

function notEmpty(list: unknown[]): unknown[] {
  if (list.length > 0) return list;
  throw new Fault('the list is empty', { kind: 'no-element' });
}
