import { type Collection, ConstantMap, Fault, checkIndex, equals } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { collect, filled } from '../collections/arrays';
import { addAll, contains } from '../collections/collections';
import { setElement } from '../collections/lists';
import { sortElements } from '../collections/sorting';
import { checkRange } from '../support/ranges';
import { type JavaComparator, NATURAL_ORDER, orderOf } from '../values/comparator';

/** @staticsOf java.util.Collections */
export class CollectionsStatics extends BuiltIns {
  /** Sorts in place, by default in natural order. */
  sort(list: unknown[], comparator?: JavaComparator | null): void {
    sortElements(list, orderOf(comparator, this.budget), false, this.budget);
  }

  /** The opposite of an order, by default of the natural one. */
  reverseOrder(comparator?: JavaComparator | null): JavaComparator {
    return (comparator ?? NATURAL_ORDER).reversed();
  }

  /** The index of `value` in a sorted list; else -1 minus the index at which it would be inserted. */
  binarySearch(list: unknown[], value: unknown, comparator?: JavaComparator | null): int {
    const order = orderOf(comparator, this.budget);
    let [low, high] = [0, list.length - 1];
    while (low <= high) {
      const middle = (low + high) >>> 1;
      const difference = order(list[middle], value);
      if (difference === 0) return middle;
      if (difference < 0) low = middle + 1;
      else high = middle - 1;
    }
    return -1 - low;
  }

  /** Puts the elements in a random order. */
  shuffle(list: unknown[]): void {
    for (let index = list.length - 1; index > 0; index--) {
      this.budget.tick();
      this.swap(list, index, Math.floor(Math.random() * (index + 1)));
    }
  }

  /** Moves each element `distance` places on, from the end round to the start. */
  rotate(list: unknown[], distance: int): void {
    const cut = -distance % list.length;
    this.copy(list, [...list.slice(cut), ...list.slice(0, cut)]);
  }

  /** Replaces every element with `value`. */
  fill(list: unknown[], value: unknown): void {
    this.copy(list, filled(list.length, value, this.budget));
  }

  /** Overwrites the start of `list` with the elements of `source`, which must fit. */
  copy(list: unknown[], source: unknown[]): void {
    checkRange(0, source.length, list.length);
    this.budget.tick(source.length);
    source.forEach((value, index) => setElement(list, index, value));
  }

  /** Replaces every element that equals `search`; true if there was one. */
  replaceAll(list: unknown[], search: unknown, replacement: unknown): boolean {
    this.budget.tick(list.length);
    const found = [...list.keys()].filter((index) => equals(search, list[index], this.budget));
    for (const index of found) setElement(list, index, replacement);
    return found.length > 0;
  }

  /** Adds each of `values`; true if that changed the collection. */
  addAll(collection: Collection, ...values: unknown[]): boolean {
    return addAll(collection, values, this.budget);
  }

  /** Whether the two have no element in common. */
  disjoint(first: Collection, second: Collection): boolean {
    return !collect(first, this.budget).some((each) => contains(second, each, this.budget));
  }

  /** The first index from which `list` has the elements of `part`, or -1. */
  indexOfSubList(list: unknown[], part: unknown[]): int {
    return this.startsOf(list, part)[0] ?? -1;
  }

  /** The last such index, or -1. */
  lastIndexOfSubList(list: unknown[], part: unknown[]): int {
    return this.startsOf(list, part).at(-1) ?? -1;
  }

  /** Exchanges two elements. */
  swap(list: unknown[], first: int, second: int): void {
    setElement(list, second, setElement(list, first, list[checkIndex(second, list.length)]));
  }

  /** The least element, by default in natural order. Fails if there is none. */
  min(collection: Collection, comparator?: JavaComparator | null): unknown {
    return this.extreme(collection, -1, comparator);
  }

  /** The greatest element, by default in natural order. Fails if there is none. */
  max(collection: Collection, comparator?: JavaComparator | null): unknown {
    return this.extreme(collection, 1, comparator);
  }

  /** How many elements equal `value`. */
  frequency(collection: Collection, value: unknown): int {
    return collect(collection, this.budget).filter((each) => equals(value, each, this.budget)).length;
  }

  /** A read-only list of nothing. */
  emptyList(): unknown[] {
    return this.nCopies(0, null);
  }

  /** A read-only map of nothing. */
  emptyMap(): Map<unknown, unknown> {
    return new ConstantMap(new Map());
  }

  /** A read-only list of one value. */
  singletonList(value: unknown): unknown[] {
    return this.nCopies(1, value);
  }

  /** A read-only list of one value, `count` times over. */
  nCopies(count: int, value: unknown): unknown[] {
    return Object.freeze(filled(count, value, this.budget)) as unknown[];
  }

  private startsOf(list: unknown[], part: unknown[]): number[] {
    const matchesAt = (start: number): boolean =>
      part.every((each, index) => (this.budget.tick(), equals(each, list[start + index], this.budget)));
    return [...filled(Math.max(0, list.length - part.length + 1), null, this.budget).keys()].filter(
      matchesAt,
    );
  }

  private extreme(collection: Collection, direction: 1 | -1, comparator?: JavaComparator | null): unknown {
    const elements = collect(collection, this.budget);
    if (elements.length === 0) throw new Fault('the collection is empty', { kind: 'no-element' });
    const order = orderOf(comparator, this.budget);
    return elements.reduce((best, each) => (direction * order(each, best) > 0 ? each : best));
  }
}
