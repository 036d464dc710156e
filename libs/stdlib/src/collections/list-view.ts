import { Fault } from '@samovar/runtime';

/** A stretch of an array, shown as a list of its own. */
export interface Window {
  readonly source: unknown[];
  readonly offset: number;
  size: number;
  /**
   * The source's length when this window last used it. A different length means that the source was changed
   * directly, which invalidates the window.
   */
  sourceLength: number;
  /** The window that this one was cut from, which grows and shrinks with it. */
  readonly parent?: Window;
  /** Checks a value that is about to be stored. */
  readonly admit?: (value: unknown) => unknown;
}

const windows = new WeakMap<unknown[], Window>();

/** The window behind a list made by `listView`. */
export function windowOf(list: unknown[]): Window | undefined {
  const window = windows.get(list);
  return window && checked(window);
}

/** A live view of `list` from `from` up to `to`. A view of a view reads the original directly. */
export function listView(list: unknown[], from: number, to: number, admit?: Window['admit']): unknown[] {
  const parent = windowOf(list);
  const source = parent?.source ?? list;
  const window: Window = {
    source,
    offset: (parent?.offset ?? 0) + from,
    size: to - from,
    sourceLength: source.length,
    parent,
    admit: admit ?? parent?.admit,
  };
  const view = new Proxy([], trapsFor(window));
  windows.set(view, window);
  return view;
}

function checked(window: Window): Window {
  if (window.source.length === window.sourceLength) return window;
  throw new Fault('a sub-list cannot be used after its list has changed size', { kind: 'concurrent-change' });
}

function trapsFor(window: Window): ProxyHandler<unknown[]> {
  /** The index in the source that a property key stands for, or -1. */
  const sourceIndexOf = (key: string | symbol): number => {
    const index = typeof key === 'string' ? Number(key) : NaN;
    return index >= 0 && index < checked(window).size ? window.offset + index : -1;
  };
  return {
    get(target, key) {
      if (key === 'length') return checked(window).size;
      const sourceIndex = sourceIndexOf(key);
      return sourceIndex < 0 ? (Reflect.get(target, key) as unknown) : window.source[sourceIndex];
    },
    set(_target, key, value: unknown) {
      const sourceIndex = sourceIndexOf(key);
      return (
        sourceIndex >= 0 &&
        Reflect.set(window.source, sourceIndex, window.admit ? window.admit(value) : value)
      );
    },
    has: (target, key) => sourceIndexOf(key) >= 0 || key in target,
    deleteProperty: () => false,
  };
}
