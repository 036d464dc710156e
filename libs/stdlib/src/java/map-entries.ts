import { equals, hasKey, mapGet, mapPut, mapRemove } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { MapEntry } from '../collections/map-views';
import type { SortedMap } from '../collections/sorted-map';

type AnyMap = Map<unknown, unknown>;

/** @membersOf java.util.Map */
export class MapUpdateMembers extends BuiltIns {
  /** Sets the value of a key that the map has, and gives the old one, or null. */
  replace(map: AnyMap, key: unknown, value: unknown): unknown {
    return hasKey(map, key, this.budget) ? mapPut(map, key, value, this.budget) : null;
  }

  /**
   * Sets the value of a key whose value is `expected`; true if it was.
   * @name replace
   */
  replaceValue(map: AnyMap, key: unknown, expected: unknown, value: unknown): boolean {
    const isExpected = this.holds(map, key, expected);
    if (isExpected) mapPut(map, key, value, this.budget);
    return isExpected;
  }

  /** Removes a key whose value is `expected`; true if it was. */
  remove(map: AnyMap, key: unknown, expected: unknown): boolean {
    const isExpected = this.holds(map, key, expected);
    if (isExpected) mapRemove(map, key, this.budget);
    return isExpected;
  }

  private holds(map: AnyMap, key: unknown, value: unknown): boolean {
    return hasKey(map, key, this.budget) && equals(value, mapGet(map, key, this.budget), this.budget);
  }
}

/** @membersOf java.util.SortedMap */
export class SortedMapMembers extends BuiltIns {
  /** The entry with the lowest key, or null. */
  firstEntry(map: SortedMap): MapEntry | null {
    return map.size === 0 ? null : this.entry(map, map.firstKey());
  }

  /** The entry with the highest key, or null. */
  lastEntry(map: SortedMap): MapEntry | null {
    return map.size === 0 ? null : this.entry(map, map.lastKey());
  }

  /** The highest key below `key`, or null. */
  lowerKey(map: SortedMap, key: unknown): unknown {
    return map.keyBeside(key, -1);
  }

  /** The highest key that is not above `key`, or null. */
  floorKey(map: SortedMap, key: unknown): unknown {
    return map.keyBeside(key, map.has(key) ? 0 : -1);
  }

  /** The lowest key that is not below `key`, or null. */
  ceilingKey(map: SortedMap, key: unknown): unknown {
    return map.keyBeside(key, 0);
  }

  /** The lowest key above `key`, or null. */
  higherKey(map: SortedMap, key: unknown): unknown {
    return map.keyBeside(key, map.has(key) ? 1 : 0);
  }

  /** The entry of `lowerKey`, or null. */
  lowerEntry(map: SortedMap, key: unknown): MapEntry | null {
    return this.entry(map, this.lowerKey(map, key));
  }

  /** The entry of `floorKey`, or null. */
  floorEntry(map: SortedMap, key: unknown): MapEntry | null {
    return this.entry(map, this.floorKey(map, key));
  }

  /** The entry of `ceilingKey`, or null. */
  ceilingEntry(map: SortedMap, key: unknown): MapEntry | null {
    return this.entry(map, this.ceilingKey(map, key));
  }

  /** The entry of `higherKey`, or null. */
  higherEntry(map: SortedMap, key: unknown): MapEntry | null {
    return this.entry(map, this.higherKey(map, key));
  }

  private entry(map: SortedMap, key: unknown): MapEntry | null {
    return key === null ? null : new MapEntry(key, map.get(key));
  }
}
