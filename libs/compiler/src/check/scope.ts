import type { Span } from '../diagnostics/source-text';
import { type Type, primitiveName } from '../types/type';
import type { Slot } from './typed-tree';

/** The JavaScript locals of one template or block. */
export class Frame {
  private readonly named = new Map<string, Slot>();

  constructor(private readonly counter = { next: 0 }) {}

  get slots(): Slot[] {
    return [...this.named.values()];
  }

  child(): Frame {
    return new Frame(this.counter);
  }

  /**
   * The JavaScript local for a variable of this type. Each kind of number gets its own local, so a
   * statement that fails cannot leave a local holding the wrong kind.
   */
  slot(name: string, type: Type): Slot {
    const key = `${name} ${primitiveName(type) ?? ''}`;
    let slot = this.named.get(key);
    if (!slot) this.named.set(key, (slot = { id: this.counter.next++, name }));
    return slot;
  }

  temporary(): Slot {
    const slot = { id: this.counter.next++, name: '' };
    this.named.set(String(slot.id), slot);
    return slot;
  }
}

/** What a variable is at one point of a template. An assignment makes a new one. */
export interface Binding {
  readonly name: string;
  readonly type: Type;
  /** Where the variable was first assigned, and the template or block that holds that place. */
  readonly origin: Span;
  readonly frame: Frame;
  /** The type that `define` or `as` fixed for it. */
  readonly declared: Type | null;
  readonly isLoopVariable: boolean;
}

export type Scope = Map<string, Binding>;

/**
 * A binding with a more exact type, which replaces another inside one branch: `x` in
 * `if (x isa String) { ... }`.
 */
export interface Narrowing {
  readonly narrowed: Binding;
  readonly wide: Binding;
}

export function slotOf({ frame, name, type }: Binding): Slot {
  return frame.slot(name, type);
}
