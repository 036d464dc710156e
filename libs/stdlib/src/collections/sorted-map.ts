import { Fault, compare, naturalOrder } from '@samovar/runtime';

type Entry = readonly [key: unknown, value: unknown];

/** The keys of a view: `from` is included and `to` is not. Undefined is no bound. */
interface Bounds {
  readonly from?: unknown;
  readonly to?: unknown;
}

/**
 * A map that keeps its keys in their natural order.
 * @teaName java.util.SortedMap
 */
export class SortedMap extends Map<unknown, unknown> {
  constructor(
    /** Shared with every view. */
    private readonly ordered: Entry[] = [],
    private readonly bounds: Bounds = {},
  ) {
    super();
  }

  /** The lowest key. Fails if the map is empty. */
  firstKey(): unknown {
    return this.keyAt(this.start);
  }

  /** The highest key. Fails if the map is empty. */
  lastKey(): unknown {
    return this.keyAt(this.end - 1);
  }

  /** A live view of the keys below `to`. */
  headMap(to: unknown): SortedMap {
    return this.view({ to });
  }

  /** A live view of the keys from `from` on. */
  tailMap(from: unknown): SortedMap {
    return this.view({ from });
  }

  /** A live view of the keys from `from` up to, but not including, `to`. */
  subMap(from: unknown, to: unknown): SortedMap {
    return this.view({ from, to });
  }

  /**
   * The key that stands `step` places after the first one that is not less than `key`, or null.
   * @internal
   */
  keyBeside(key: unknown, step: number): unknown {
    const { start, end } = this;
    const index = Math.min(Math.max(this.lowerBound(key), start), end) + step;
    return index >= start && index < end ? this.ordered[index]![0] : null;
  }

  /** @internal */
  override get size(): number {
    return this.end - this.start;
  }

  /** @internal */
  override has(key: unknown): boolean {
    return this.indexOf(key) >= 0;
  }

  /** @internal */
  override get(key: unknown): unknown {
    return this.ordered[this.indexOf(key)]?.[1];
  }

  /** @internal */
  override set(key: unknown, value: unknown): this {
    compare(key, this.ordered[0]?.[0] ?? key);
    if (!this.covers(key))
      throw new Fault('the key is outside this part of the sorted map', { kind: 'argument' });
    this.ordered.splice(this.lowerBound(key), this.has(key) ? 1 : 0, [key, value]);
    return this;
  }

  /** @internal */
  override delete(key: unknown): boolean {
    const index = this.indexOf(key);
    if (index >= 0) this.ordered.splice(index, 1);
    return index >= 0;
  }

  /** @internal */
  override clear(): void {
    this.ordered.splice(this.start, this.size);
  }

  /** @internal */
  override *entries(): MapIterator<[unknown, unknown]> {
    for (const [key, value] of this.ordered.slice(this.start, this.end)) yield [key, value];
  }

  /** @internal */
  override *keys(): MapIterator<unknown> {
    for (const [key] of this) yield key;
  }

  /** @internal */
  override *values(): MapIterator<unknown> {
    for (const [, value] of this) yield value;
  }

  /** @internal */
  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return this.entries();
  }

  /** @internal */
  override forEach(visit: (value: unknown, key: unknown, map: this) => void, thisArg?: unknown): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  private get start(): number {
    return this.bounds.from === undefined ? 0 : this.lowerBound(this.bounds.from);
  }

  private get end(): number {
    return this.bounds.to === undefined ? this.ordered.length : this.lowerBound(this.bounds.to);
  }

  private covers(key: unknown): boolean {
    const { from, to } = this.bounds;
    return (from === undefined || compare(key, from) >= 0) && (to === undefined || compare(key, to) < 0);
  }

  /** A key that cannot be ordered among these is simply absent. */
  private indexOf(key: unknown): number {
    if (naturalOrder(key, this.ordered[0]?.[0]) === undefined || !this.covers(key)) return -1;
    const index = this.lowerBound(key);
    return naturalOrder(key, this.ordered[index]?.[0]) === 0 ? index : -1;
  }

  /** The index of the first entry whose key is not less than `key`. */
  private lowerBound(key: unknown): number {
    let [low, high] = [0, this.ordered.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.ordered[middle]![0], key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private keyAt(index: number): unknown {
    if (this.size === 0) throw new Fault('the sorted map is empty', { kind: 'no-element' });
    return this.ordered[index]![0];
  }

  private view(narrower: Bounds): SortedMap {
    const bounds = { ...this.bounds, ...narrower };
    const keys = [this.bounds.from, bounds.from, bounds.to, this.bounds.to].filter(
      (key) => key !== undefined,
    );
    if (keys.some((key, index) => compare(key, keys[index + 1] ?? key) > 0)) {
      throw new Fault('the bounds are out of order, or outside this part of the sorted map', {
        kind: 'argument',
      });
    }
    return new SortedMap(this.ordered, bounds);
  }
}
