import { type Budget, Fault, type Formats, OWN_TEXT, equals } from '@samovar/runtime';

/**
 * A key of a map, and its value.
 * @teaName java.util.Map.Entry
 */
export class MapEntry {
  /** The key. */
  readonly key: unknown;
  /** The value that the key had when the entry was read. */
  value: unknown;
  /** The map that `setValue` changes, if there is one. */
  readonly #map: Map<unknown, unknown> | undefined;

  constructor(key: unknown, value: unknown, map?: Map<unknown, unknown>) {
    this.key = key;
    this.value = value ?? null;
    this.#map = map;
  }

  /** Sets the key's value in the map whose `entrySet` gave this entry, and gives the old one. */
  setValue(value: unknown): unknown {
    if (!this.#map) throw new Fault('this entry is a copy, and cannot be changed', { kind: 'unsupported' });
    const previous = this.value;
    if (this.#map.has(this.key)) this.#map.set(this.key, value);
    this.value = value;
    return previous;
  }

  /** @internal */
  equals(other: unknown, budget: Budget): boolean {
    return other instanceof MapEntry && equals([this.key, this.value], [other.key, other.value], budget);
  }

  /** @internal */
  [OWN_TEXT](formats: Formats): string {
    return `${formats.plainText(this.key)}=${formats.plainText(this.value)}`;
  }
}

/** A live view of a map as a set. Removing from it removes from the map. */
abstract class MapView<T> extends Set<T> {
  constructor(protected readonly map: Map<unknown, unknown>) {
    super();
  }

  abstract override values(): SetIterator<T>;

  /** The key behind an element, in an array of one; undefined if there is no such element. */
  protected abstract keyOf(element: unknown): [key: unknown] | undefined;

  override get size(): number {
    return this.map.size;
  }

  override has(element: unknown): boolean {
    return this.keyOf(element) !== undefined;
  }

  override add(): never {
    throw new Fault('nothing can be added to the keys, values or entries of a map; use put', {
      kind: 'unsupported',
    });
  }

  override delete(element: unknown): boolean {
    const found = this.keyOf(element);
    return found !== undefined && this.map.delete(found[0]);
  }

  override clear(): void {
    this.map.clear();
  }

  override keys(): SetIterator<T> {
    return this.values();
  }

  override [Symbol.iterator](): SetIterator<T> {
    return this.values();
  }

  override *entries(): SetIterator<[T, T]> {
    for (const element of this) yield [element, element];
  }

  override forEach(visit: (value: T, key: T, set: Set<T>) => void, thisArg?: unknown): void {
    for (const element of this) visit.call(thisArg, element, element, this);
  }
}

export class KeysView extends MapView<unknown> {
  values(): SetIterator<unknown> {
    return this.map.keys();
  }

  protected keyOf(key: unknown): [unknown] | undefined {
    return this.map.has(key) ? [key] : undefined;
  }
}

/** Tea's `Collection`, which unlike a real set may repeat an element. */
export class ValuesView extends MapView<unknown> {
  values(): SetIterator<unknown> {
    return this.map.values();
  }

  protected keyOf(element: unknown): [unknown] | undefined {
    for (const [key, value] of this.map) if ((value ?? null) === element) return [key];
    return undefined;
  }
}

export class EntriesView extends MapView<MapEntry> {
  *values(): SetIterator<MapEntry> {
    for (const [key, value] of this.map) yield new MapEntry(key, value, this.map);
  }

  protected keyOf(entry: unknown): [unknown] | undefined {
    if (!(entry instanceof MapEntry) || !this.map.has(entry.key)) return undefined;
    return (this.map.get(entry.key) ?? null) === entry.value ? [entry.key] : undefined;
  }
}
