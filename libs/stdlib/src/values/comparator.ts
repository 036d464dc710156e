import type { Budget } from '@samovar/runtime';
import { type Order, strictOrder } from '../collections/sorting';

/**
 * An order for `Collections.sort` and its kin, such as `Collections.reverseOrder()`.
 * @teaName java.util.Comparator
 */
export class JavaComparator {
  /** @internal */
  readonly orderFor: (budget: Budget) => Order;

  constructor(orderFor: (budget: Budget) => Order) {
    this.orderFor = orderFor;
  }

  /** The opposite order. */
  reversed(): JavaComparator {
    return new JavaComparator((budget) => {
      const order = this.orderFor(budget);
      return (a, b) => order(b, a);
    });
  }
}

export const NATURAL_ORDER = new JavaComparator(strictOrder);

/** As in Java, no comparator means the natural order. */
export function orderOf(comparator: JavaComparator | null | undefined, budget: Budget): Order {
  return (comparator ?? NATURAL_ORDER).orderFor(budget);
}
