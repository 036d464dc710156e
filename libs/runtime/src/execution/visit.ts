import type { Budget } from './budget';

type Items = readonly unknown[];

const underWay = new WeakMap<Budget, Set<Visit>>();

/**
 * A `foreach` of a render that can pause. Like any other it reads the list itself, and so notices what its own page
 * does to it. If another request changes the list during a pause, the loop goes on with the list as it was before.
 */
export class Visit {
  private readonly siblings: Set<Visit>;
  /** The items at the start of the latest pause. */
  private before: Items = [];

  /** Ends a render's slice, and resolves when it may go on. */
  static async acrossPause(budget: Budget): Promise<void> {
    const visits = [...(underWay.get(budget) ?? [])];
    // The page is not charged for the copies.
    budget.pause();
    for (const visit of visits) if (visit.hasChanged()) visit.before = visit.items.slice();
    await budget.endSlice(() => {
      for (const visit of visits) if (visit.hasChanged()) visit.goOnWithCopy();
    });
  }

  constructor(
    budget: Budget,
    private readonly items: Items,
    private readonly replaceItems: (copy: Items) => void,
  ) {
    if (!underWay.has(budget)) underWay.set(budget, new Set());
    this.siblings = underWay.get(budget)!.add(this);
  }

  end(): void {
    this.siblings.delete(this);
  }

  private hasChanged(): boolean {
    const { items, before } = this;
    if (items.length !== before.length) return true;
    for (let at = 0; at < items.length; at++) if (!Object.is(items[at], before[at])) return true;
    return false;
  }

  private goOnWithCopy(): void {
    this.replaceItems(this.before);
    this.end();
  }
}
