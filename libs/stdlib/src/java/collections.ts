import { type Collection, ConstantMap, Fault, checkIndex, equals } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { collect, filled } from '../collections/arrays';
import { setElement } from '../collections/lists';
import { sortElements, strictOrder } from '../collections/sorting';

/** @staticsOf java.util.Collections */
export class CollectionsStatics extends BuiltIns {
  /** Sorts in place, in natural order. */
  sort(list: unknown[]): void {
    sortElements(list, strictOrder(this.budget), false, this.budget);
  }

  /** Exchanges two elements. */
  swap(list: unknown[], first: int, second: int): void {
    setElement(list, second, setElement(list, first, list[checkIndex(second, list.length)]));
  }

  /** The least element in natural order. Fails if there is none. */
  min(collection: Collection): unknown {
    return this.extreme(collection, -1);
  }

  /** The greatest element in natural order. Fails if there is none. */
  max(collection: Collection): unknown {
    return this.extreme(collection, 1);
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

  private extreme(collection: Collection, direction: 1 | -1): unknown {
    const elements = collect(collection, this.budget);
    if (elements.length === 0) throw new Fault('the collection is empty');
    const order = strictOrder(this.budget);
    return elements.reduce((best, each) => (direction * order(each, best) > 0 ? each : best));
  }
}
