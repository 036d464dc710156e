import { type Collection, ConstantMap } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { JavaIterator } from '../collections/iterators';
import { ReadOnlyMap, ReadOnlySet, readOnlyList } from '../collections/read-only';

/** @staticsOf java.util.Collections */
export class ReadOnlyCollectionsStatics extends BuiltIns {
  /** As `emptyList()`. */
  readonly EMPTY_LIST: unknown[] = readOnlyList([]);
  /** As `emptySet()`. */
  readonly EMPTY_SET: Set<unknown> = this.emptySet();
  /** As `emptyMap()`. */
  readonly EMPTY_MAP: Map<unknown, unknown> = new ConstantMap(new Map());

  /** A read-only set of nothing. */
  emptySet(): Set<unknown> {
    return new ReadOnlySet(new Set());
  }

  /** An iterator over nothing. */
  emptyIterator(): JavaIterator {
    return new JavaIterator([], this.budget);
  }

  /** A read-only set of one value. */
  singleton(value: unknown): Set<unknown> {
    return new ReadOnlySet(new Set([value]));
  }

  /** A read-only map of one key. */
  singletonMap(key: unknown, value: unknown): Map<unknown, unknown> {
    return new ReadOnlyMap(new Map([[key, value]]));
  }

  /** A live view through which nothing can be changed. */
  unmodifiableList(list: unknown[]): unknown[] {
    return readOnlyList(list);
  }

  /** A live view through which nothing can be changed. */
  unmodifiableSet(set: Set<unknown>): Set<unknown> {
    return new ReadOnlySet(set);
  }

  /** A live view through which nothing can be changed. */
  unmodifiableMap(map: Map<unknown, unknown>): Map<unknown, unknown> {
    return new ReadOnlyMap(map);
  }

  /** A live view through which nothing can be changed. */
  unmodifiableCollection(collection: Collection): Collection {
    return Array.isArray(collection) ? readOnlyList(collection) : new ReadOnlySet(collection);
  }
}
