import { type Collection, hasKey, mapGet, mapPut, mapRemove } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { contains } from '../collections/collections';
import { EntriesView, KeysView, type MapEntry, ValuesView } from '../collections/map-views';
import { putAll } from '../collections/maps';

type AnyMap = Map<unknown, unknown>;

/** @membersOf java.util.Map */
export class MapMembers extends BuiltIns {
  /** The value of a key or null. */
  get<V>(map: Map<unknown, V>, key: unknown): V {
    return mapGet(map, key, this.budget) as V;
  }

  /** The value of a key, or `fallback` if the map lacks it. */
  getOrDefault<V>(map: Map<unknown, V>, key: unknown, fallback: V): V {
    return (this.containsKey(map, key) ? this.get(map, key) : fallback) as V;
  }

  /** Sets the value of a key, and gives the old one, or null. */
  put(map: AnyMap, key: unknown, value: unknown): unknown {
    return mapPut(map, key, value, this.budget);
  }

  /** Sets the value of a key that has none, and gives the old one, or null. */
  putIfAbsent(map: AnyMap, key: unknown, value: unknown): unknown {
    return this.get(map, key) ?? this.put(map, key, value);
  }

  /** Copies every entry of `source`. */
  putAll(map: AnyMap, source: AnyMap): void {
    putAll(map, source, this.budget);
  }

  /** Removes a key, and gives the value that it had, or null. */
  remove<V>(map: Map<unknown, V>, key: unknown): V {
    return mapRemove(map, key, this.budget) as V;
  }

  /** Removes every entry. */
  clear(map: AnyMap): void {
    map.clear();
  }

  /** The count of entries. */
  size(map: AnyMap): int {
    return map.size;
  }

  /** Whether there are no entries. */
  isEmpty(map: AnyMap): boolean {
    return map.size === 0;
  }

  /** Whether the map has this key, even if its value is null. */
  containsKey(map: AnyMap, key: unknown): boolean {
    return hasKey(map, key, this.budget);
  }

  /** Whether some key has this value. */
  containsValue(map: AnyMap, value: unknown): boolean {
    return contains(new ValuesView(map), value, this.budget);
  }

  /** A live view of the keys. */
  keySet<K>(map: Map<K, unknown>): Set<K> {
    return new KeysView(map) as Set<K>;
  }

  /** A live view of the values. */
  values<V>(map: Map<unknown, V>): Collection<V> {
    return new ValuesView(map) as Collection<V>;
  }

  /** A live view of the entries, each with a `key` and a `value`. */
  entrySet(map: AnyMap): Set<MapEntry> {
    return new EntriesView(map);
  }
}
