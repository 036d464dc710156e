import { type TeaNumber, boxDouble, hasKey, isNumber, mapGet, mapPut, toInt } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { type PropertyMap, segmentsOf, subMapOf } from '../collections/maps';
import { parseReal, parseWhole, refuseNumber } from '../numbers/parse';

/** @membersOf org.teatrove.trove.util.PropertyMap */
export class PropertyMapMembers extends BuiltIns {
  /** The text of a key's value; `fallback`, or null, if it has none. */
  getString(map: PropertyMap, key: string, fallback: string | null = null): string | null {
    const value = mapGet(map, key, this.budget);
    return value === null ? fallback : this.render.plainText(value);
  }

  /** The value as an int; 0 if the key has none. Without `fallback`, a text that is no number fails. */
  getInt(map: PropertyMap, key: string, fallback?: int): int {
    return this.getInteger(map, key, fallback) ?? 0;
  }

  /** As `getInt`, but null if the key has no value. */
  getInteger(map: PropertyMap, key: string, fallback?: int | null): int | null {
    const value = this.getNumber(map, key, fallback);
    return value === null ? null : toInt(value);
  }

  /** As `getInteger`, for an int, a long or a double. */
  getNumber(map: PropertyMap, key: string, fallback?: TeaNumber | null): TeaNumber | null {
    const value = mapGet(map, key, this.budget);
    if (value === null || isNumber(value)) return value ?? fallback ?? null;
    const text = this.render.plainText(value);
    return this.numberIn(text) ?? (fallback === undefined ? refuseNumber(text, 'a number') : fallback);
  }

  /** Whether the value is `true`, in any case; `fallback`, or false, if the key has none. */
  getBoolean(map: PropertyMap, key: string, fallback: boolean = false): boolean {
    const text = this.getString(map, key);
    return text === null ? fallback : /^true$/i.test(text);
  }

  /** As the function `subMap`. */
  subMap(map: PropertyMap, prefix: string): PropertyMap {
    return subMapOf(map, prefix, this.budget);
  }

  /** As the function `subMapKeySet`. */
  subMapKeySet(map: PropertyMap): Set<string> {
    return segmentsOf(map, this.budget);
  }

  /** Copies the entries of `defaults` whose keys this map lacks. */
  putDefaults(map: PropertyMap, defaults: Map<unknown, unknown>): void {
    for (const [key, value] of defaults) {
      this.budget.tick();
      if (!hasKey(map, key, this.budget)) mapPut(map, key, value, this.budget);
    }
  }

  private numberIn(text: string): TeaNumber | undefined {
    const whole = parseWhole(text, 10, 64, this.budget);
    if (whole !== undefined) return BigInt.asIntN(32, whole) === whole ? Number(whole) : whole;
    return boxDouble(parseReal(text, this.budget) ?? null) ?? undefined;
  }
}
