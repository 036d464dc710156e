import { type Collection, Fault, type TeaArray, hasKey, mapPut, mapRemove } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { objectArray, stringArray } from '../collections/arrays';
import { contains } from '../collections/collections';
import { EntriesView, KeysView, type MapEntry, ValuesView } from '../collections/map-views';
import { PropertyMap, putAll, segmentsOf, subMapOf } from '../collections/maps';
import { SortedMap } from '../collections/sorted-map';

type AnyMap = Map<unknown, unknown>;

/**
 * Maps. Keys compare by value and type: `1`, `1L`, `1.0` and `'1'` all differ.
 * @application MapApplication
 */
export class MapFunctions extends BuiltIns {
  /** A new, empty map. Do not rely on the order of its keys. */
  createHashMap(): AnyMap {
    return new Map();
  }

  /** A new, empty map that keeps its keys in the order they were added. */
  createLinkedHashMap(): AnyMap {
    return new Map();
  }

  /** A new, empty map that keeps its keys in their natural order. */
  createSortedMap(): SortedMap {
    return new SortedMap();
  }

  /** Sets the value of a key. */
  put(map: AnyMap, key: unknown, value: unknown): void {
    mapPut(map, key, value, this.budget);
  }

  /** Copies every entry of `source` into `map`. */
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

  /** The keys as an array; null for an empty map. */
  getKeys<K>(map: Map<K, unknown>): TeaArray<K> | null {
    return (map.size === 0 ? null : objectArray(map.keys(), this.budget)) as TeaArray<K> | null;
  }

  /** The unformatted text of each key; null for an empty map. */
  getKeysAsStrings(map: AnyMap): TeaArray<string> | null {
    const texts = this.getKeys(map)?.map((key) => this.scanned(this.render.plainText(key)));
    return texts ? stringArray(texts, this.budget) : null;
  }

  /** The lowest key. Fails if the map is empty. */
  firstKey(map: SortedMap): unknown {
    return map.firstKey();
  }

  /** The highest key. Fails if the map is empty. */
  lastKey(map: SortedMap): unknown {
    return map.lastKey();
  }

  /** A live view of the keys below `to`. */
  headMap(map: SortedMap, to: unknown): SortedMap {
    return map.headMap(to);
  }

  /** A live view of the keys from `from` on. */
  tailMap(map: SortedMap, from: unknown): SortedMap {
    return map.tailMap(from);
  }

  /** A live view of the keys from `from` up to, but not including, `to`. */
  subMap(map: SortedMap, from: unknown, to: unknown): SortedMap {
    return map.subMap(from, to);
  }

  /** A new map whose keys are paths, with a copy of the entries of `source`. The default separator is `.`. */
  createPropertyMap(source?: AnyMap | null, separator: string = '.'): PropertyMap {
    if (separator === '') throw new Fault('the separator of a property map cannot be empty');
    const map = new PropertyMap(separator);
    if (source) putAll(map, source, this.budget);
    return map;
  }

  /**
   * A new map of the keys under `prefix`, without it: `db.host` under `db` is `host`.
   * @name subMap
   */
  propertiesUnder(map: PropertyMap, prefix: string): PropertyMap {
    return subMapOf(map, prefix, this.budget);
  }

  /** The first segments of the keys that have more than one. */
  subMapKeySet(map: PropertyMap): Set<string> {
    return segmentsOf(map, this.budget);
  }

  /** `subMapKeySet` as an array; null if it is empty. */
  subMapKeysAsStrings(map: PropertyMap): TeaArray<string> | null {
    const segments = this.subMapKeySet(map);
    return segments.size === 0 ? null : stringArray(segments, this.budget);
  }
}
