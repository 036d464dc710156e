import { type Budget, type Render, compare, naturalOrder } from '@samovar/runtime';
import { setElement } from './lists';

export type Order = (a: unknown, b: unknown) => number;

export interface SortKey {
  readonly read: (element: unknown) => unknown;
  readonly order: Order;
  readonly reverse: boolean;
}

/** The natural order; faults on null and on values that have none. */
export function strictOrder(budget: Budget): Order {
  return (a, b) => {
    budget.charge(typeof a === 'string' ? a.length : 0);
    return compare(a, b);
  };
}

/** The natural order where there is one, else the order of the texts. Null comes last. */
export function lenientOrder(render: Render): Order {
  return (a, b) => {
    render.budget.charge(typeof a === 'string' ? a.length : 0);
    if (a == null || b == null) return +(a == null) - +(b == null);
    return naturalOrder(a, b) ?? compare(render.plainText(a), render.plainText(b));
  };
}

/** Sorts in place and stably. Each key is read once, and a failure leaves the list as it was. */
export function sortBy(list: unknown[], keys: readonly SortKey[], budget: Budget): void {
  budget.allowCollection(list.length * keys.length);
  const rows = list.map((element) => {
    budget.tick();
    return { element, values: keys.map(({ read }) => read(element)) };
  });
  rows.sort((a, b) => {
    for (let index = 0; index < keys.length; index++) {
      const { order, reverse } = keys[index]!;
      const result = order(a.values[index], b.values[index]);
      if (result !== 0) return reverse ? -result : result;
    }
    return 0;
  });
  rows.forEach(({ element }, index) => setElement(list, index, element));
}

export function sortElements(list: unknown[], order: Order, reverse: boolean, budget: Budget): void {
  sortBy(list, [{ read: (element) => element, order, reverse }], budget);
}
