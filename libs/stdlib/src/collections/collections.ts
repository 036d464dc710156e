import { type Budget, type Collection, hasKey, setAdd, sizeOf, storedKey } from '@samovar/runtime';
import { indexOfElement, insertAll, spliceList } from './lists';
import { ValuesView } from './map-views';

// What lists and sets have in common. Those that change a collection say whether they did.

export function contains(collection: Collection, value: unknown, budget: Budget): boolean {
  if (Array.isArray(collection)) return indexOfElement(collection, value, budget) >= 0;
  chargeLookUp(collection, budget);
  return hasKey(collection, value, budget);
}

export function containsAll(collection: Collection, values: Collection, budget: Budget): boolean {
  for (const value of values) if (!contains(collection, value, budget)) return false;
  return true;
}

export function add(collection: Collection, value: unknown, budget: Budget): boolean {
  if (!Array.isArray(collection)) return setAdd(collection, value, budget);
  spliceList(collection, collection.length, 0, [value], budget);
  return true;
}

export function addAll(collection: Collection, values: Collection, budget: Budget): boolean {
  if (Array.isArray(collection)) return insertAll(collection, collection.length, values, budget);
  const before = collection.size;
  for (const value of values) {
    budget.tick();
    setAdd(collection, value, budget);
  }
  return collection.size > before;
}

/** Removes the first element that equals `value`. */
export function remove(collection: Collection, value: unknown, budget: Budget): boolean {
  if (!Array.isArray(collection)) {
    chargeLookUp(collection, budget);
    return collection.delete(storedKey(collection, value, budget));
  }
  const index = indexOfElement(collection, value, budget);
  if (index >= 0) spliceList(collection, index, 1, [], budget);
  return index >= 0;
}

export function removeAll(collection: Collection, values: Collection, budget: Budget): boolean {
  return removeWhere(collection, (each) => contains(values, each, budget), budget);
}

export function retainAll(collection: Collection, values: Collection, budget: Budget): boolean {
  return removeWhere(collection, (each) => !contains(values, each, budget), budget);
}

export function clear(collection: Collection, budget: Budget): void {
  if (Array.isArray(collection)) spliceList(collection, 0, collection.length, [], budget);
  else collection.clear();
}

function chargeLookUp(set: Set<unknown>, budget: Budget): void {
  budget.charge(set instanceof ValuesView ? set.size : 0);
}

function removeWhere(collection: Collection, test: (element: unknown) => boolean, budget: Budget): boolean {
  const before = sizeOf(collection);
  if (Array.isArray(collection)) {
    const kept = collection.filter((each) => !test(each));
    if (kept.length < before) spliceList(collection, 0, before, kept, budget);
  } else {
    for (const each of [...collection].filter(test)) remove(collection, each, budget);
  }
  return sizeOf(collection) < before;
}
