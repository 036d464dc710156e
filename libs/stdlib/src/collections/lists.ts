import { type Budget, Fault, checkIndex, equals, isTeaArray } from '@samovar/runtime';
import { checkPosition, checkRange } from '../support/ranges';
import { listView, windowOf } from './list-view';

// A list is a JavaScript array. A sealed one has a fixed size, and a frozen one is read-only.

/** Replaces `count` elements at `start` with `items`. Every change of a list's size comes through here. */
export function spliceList(
  list: unknown[],
  start: number,
  count: number,
  items: readonly unknown[],
  budget: Budget,
): void {
  checkPosition(start, list.length);
  if (count === 0 && items.length === 0) return;
  const window = windowOf(list);
  const source = window?.source ?? list;
  if (!Object.isExtensible(source) || isTeaArray(source)) {
    throw new Fault('this list cannot change size; copy it with cloneList', { kind: 'unsupported' });
  }
  const at = (window?.offset ?? 0) + start;
  budget.allowCollection(source.length - count + items.length);
  budget.charge(source.length - at + items.length);
  if (items.length <= 1) {
    source.splice(at, count, ...items);
  } else {
    // There are too many items to spread into one call of `splice`.
    const tail = source.splice(at).slice(count);
    for (const part of [items, tail]) for (const item of part) source.push(item);
  }
  for (let view = window; view; view = view.parent) {
    budget.tick();
    view.size += items.length - count;
    view.sourceLength = source.length;
  }
}

/** Gives the element that was there. */
export function setElement(list: unknown[], index: number, value: unknown): unknown {
  const previous = list[checkIndex(index, list.length)];
  if (!Reflect.set(list, index, value))
    throw new Fault('this list is read-only; copy it with cloneList', { kind: 'unsupported' });
  return previous;
}

/** Gives the element that was there. */
export function removeAt(list: unknown[], index: number, budget: Budget): unknown {
  const previous = list[checkIndex(index, list.length)];
  spliceList(list, index, 1, [], budget);
  return previous;
}

/** Says whether there was anything to insert. */
export function insertAll(list: unknown[], index: number, items: Iterable<unknown>, budget: Budget): boolean {
  const copy = [...items];
  budget.charge(copy.length);
  spliceList(list, index, 0, copy, budget);
  return copy.length > 0;
}

export function indexOfElement(list: readonly unknown[], value: unknown, budget: Budget): number {
  budget.charge(list.length);
  return list.findIndex((each) => equals(value, each, budget));
}

export function lastIndexOfElement(list: readonly unknown[], value: unknown, budget: Budget): number {
  budget.charge(list.length);
  return list.findLastIndex((each) => equals(value, each, budget));
}

export function subList(list: unknown[], from: number, to: number): unknown[] {
  checkRange(from, to, list.length);
  return listView(list, from, to);
}
