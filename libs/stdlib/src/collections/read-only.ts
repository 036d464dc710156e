import { Fault } from '@samovar/runtime';

// Live views through which a collection cannot be changed.

function refuse(): never {
  throw new Fault('this collection is read-only', { kind: 'unsupported' });
}

export function readOnlyList(list: unknown[]): unknown[] {
  return new Proxy(list, { set: refuse, deleteProperty: refuse, defineProperty: refuse });
}

export class ReadOnlySet extends Set<unknown> {
  constructor(private readonly source: Set<unknown>) {
    super();
  }

  override get size(): number {
    return this.source.size;
  }

  override has = (element: unknown): boolean => this.source.has(element);
  override keys = (): SetIterator<unknown> => this.source.keys();
  override values = this.keys;
  override [Symbol.iterator] = this.keys;
  override entries = (): SetIterator<[unknown, unknown]> => this.source.entries();
  override forEach: Set<unknown>['forEach'] = (visit, thisArg) => this.source.forEach(visit, thisArg);
  override add = refuse;
  override delete = refuse;
  override clear = refuse;
}

export class ReadOnlyMap extends Map<unknown, unknown> {
  constructor(private readonly source: Map<unknown, unknown>) {
    super();
  }

  override get size(): number {
    return this.source.size;
  }

  override has = (key: unknown): boolean => this.source.has(key);
  override get = (key: unknown): unknown => this.source.get(key);
  override keys = (): MapIterator<unknown> => this.source.keys();
  override values = (): MapIterator<unknown> => this.source.values();
  override entries = (): MapIterator<[unknown, unknown]> => this.source.entries();
  override [Symbol.iterator] = this.entries;
  override forEach: Map<unknown, unknown>['forEach'] = (visit, thisArg) =>
    this.source.forEach(visit, thisArg);
  override set = refuse;
  override delete = refuse;
  override clear = refuse;
}
