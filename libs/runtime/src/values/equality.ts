import type { Budget } from '../execution/budget';
import { Fault } from '../execution/fault';
import { compareNumbers } from './arithmetic';
import { EnumConstant, OWN_TEXT, isDate, isList, isMap, isSet } from './kinds';
import { Real, isNumber, toDouble } from './numbers';

interface Equatable {
  equals(other: unknown, budget?: Budget): unknown;
}

function hasEquals(value: object): value is Equatable {
  return typeof (value as Partial<Equatable>).equals === 'function';
}

/** Java's `equals`: numbers by kind and value, dates and collections by content, the rest by identity. */
export function equals(a: unknown, b: unknown, budget: Budget): boolean {
  if (a == null || b == null) return a == null && b == null;
  if (typeof a === 'string') budget.charge(a.length);
  else budget.tick();
  if (a instanceof Real) {
    return b instanceof Real ? a.kind === b.kind && a.value === b.value : equalsPlainNumber(a, b);
  }
  if (b instanceof Real) return equalsPlainNumber(b, a);
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (isDate(a)) return isDate(b) && a.getTime() === b.getTime();
  if (isList(a)) {
    return isList(b) && a.length === b.length && a.every((item, i) => equals(item, b[i], budget));
  }
  if (isSet(a)) return isSet(b) && a.size === b.size && [...a].every((item) => hasKey(b, item, budget));
  if (isMap(a)) {
    const inOther = (other: Map<unknown, unknown>, key: unknown, value: unknown): boolean =>
      hasKey(other, key, budget) && equals(value, other.get(storedKey(other, key, budget)), budget);
    return isMap(b) && a.size === b.size && [...a].every(([key, value]) => inOther(b, key, value));
  }
  return hasEquals(a) && (OWN_TEXT in a ? a.equals(b, budget) : a.equals(b)) === true;
}

/** An application's plain `number` that is no int counts as a double. */
function equalsPlainNumber(real: Real, other: unknown): boolean {
  return real.kind === 'double' && other === real.value && (real.value | 0) !== real.value;
}

/**
 * The key under which a map or set holds one that equals `key`, else `key` itself. JavaScript
 * finds strings and whole numbers by value; keys that compare by content need a search.
 */
export function storedKey(keys: Map<unknown, unknown> | Set<unknown>, key: unknown, budget: Budget): unknown {
  if (typeof key !== 'object' || key === null) return key ?? null;
  const byContent =
    key instanceof Real || isDate(key) || isList(key) || isSet(key) || isMap(key) || hasEquals(key);
  if (!byContent || keys.has(key)) return key;
  for (const candidate of keys.keys()) if (equals(key, candidate, budget)) return candidate;
  return key;
}

/** Whether a map has this key, or a set this element. */
export function hasKey(keys: Map<unknown, unknown> | Set<unknown>, key: unknown, budget: Budget): boolean {
  return keys.has(storedKey(keys, key, budget));
}

/** Java's `String.compareTo`: the difference of the first unequal code units, else of the lengths. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const difference = a.charCodeAt(i) - b.charCodeAt(i);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** The natural order of two values, or undefined if they have none. NaN sorts last. */
export function naturalOrder(a: unknown, b: unknown): number | undefined {
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b);
  if (isNumber(a) && isNumber(b)) {
    const order = compareNumbers(a, b);
    return Number.isNaN(order) ? +Number.isNaN(toDouble(a)) - +Number.isNaN(toDouble(b)) : order;
  }
  if (typeof a === 'boolean' && typeof b === 'boolean') return +a - +b;
  if (isDate(a) && isDate(b)) return Math.sign(a.getTime() - b.getTime());
  if (a instanceof EnumConstant && b instanceof EnumConstant && a.type === b.type)
    return a.ordinal - b.ordinal;
  const compareTo = (a as { compareTo?: unknown } | null)?.compareTo;
  return typeof compareTo === 'function' && b != null ? Number(compareTo.call(a, b)) | 0 : undefined;
}

/** The natural order of two values; faults if they have none, or one is null. */
export function compare(a: unknown, b: unknown): number {
  const order = naturalOrder(a, b);
  if (order !== undefined) return order;
  throw new Fault(a == null || b == null ? 'cannot order null' : 'these values have no natural order');
}
