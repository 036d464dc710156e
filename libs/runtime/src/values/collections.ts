import type { Collection } from '../declarations/native-types';
import type { Budget } from '../execution/budget';
import { Fault } from '../execution/fault';
import { storedKey } from './equality';

export function sizeOf(collection: Collection): number {
  return Array.isArray(collection) ? collection.length : collection.size;
}

export function mapGet(map: Map<unknown, unknown>, key: unknown, budget: Budget): unknown {
  return map.get(storedKey(map, key, budget)) ?? null;
}

/** Gives the value that the key had, or null. */
export function mapPut(map: Map<unknown, unknown>, key: unknown, value: unknown, budget: Budget): unknown {
  const stored = storedKey(map, key, budget);
  const previous = map.get(stored) ?? null;
  budget.allowCollection(map.size + 1);
  map.set(stored, value ?? null);
  return previous;
}

/** Gives the value that the key had, or null. */
export function mapRemove(map: Map<unknown, unknown>, key: unknown, budget: Budget): unknown {
  const stored = storedKey(map, key, budget);
  const previous = map.get(stored) ?? null;
  map.delete(stored);
  return previous;
}

/** Says whether the set changed. */
export function setAdd(set: Set<unknown>, element: unknown, budget: Budget): boolean {
  const stored = storedKey(set, element, budget);
  if (set.has(stored)) return false;
  budget.allowCollection(set.size + 1);
  set.add(stored);
  return true;
}

/** Gives `index` back, if it lies within a sequence of this length. */
export function checkIndex(index: number, length: number): number {
  if (index >= 0 && index < length) return index;
  throw new Fault(`index ${index} is out of range for length ${length}`, { kind: 'index' });
}

/** A map literal made only of constants. */
export class ConstantMap extends Map<unknown, unknown> {
  constructor(entries: Map<unknown, unknown>) {
    super();
    for (const [key, value] of entries) super.set(key, value);
  }

  override set(): never {
    throw new Fault('a map written with only constants cannot be changed; copy it with putAll', {
      kind: 'unsupported',
    });
  }

  override delete(): never {
    return this.set();
  }

  override clear(): never {
    return this.set();
  }
}
