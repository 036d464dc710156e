import type { LinkedTemplate, TemplateModule } from './program';

/** A template stays resident until it has gone unused for between one and two such periods. */
const SWEEP_MILLIS = 15_000;

/** A template that is ready to run. Holding its module lets the next release share that. */
export interface Instance {
  readonly module: TemplateModule;
  readonly linked: LinkedTemplate;
  /** The length of its code, which is a fair measure of the memory that it takes. */
  readonly size: number;
  sliced(): LinkedTemplate;
}

/** A template that is linked on first use, so a large release costs little to load. */
export class TemplateSlot {
  /** Set while the template is resident and has been used since the last sweep. */
  private linked: LinkedTemplate | null = null;
  private resident: Instance | null = null;
  private collectable: WeakRef<Instance> | null = null;

  constructor(
    private readonly residents: Residents,
    private readonly link: () => Instance,
  ) {}

  load(): LinkedTemplate {
    return this.linked ?? this.revive().linked;
  }

  /** The variant that can pause at its loops and calls. It is made only for the templates of slow pages. */
  sliced(): LinkedTemplate {
    return (this.resident ?? this.revive()).sliced();
  }

  /** Lets the template go if nothing has used it since the last call, and then gives its size. */
  sweep(): number | null {
    const { linked, resident } = this;
    this.linked = null;
    if (linked) return null;
    this.resident = null;
    return resident!.size;
  }

  private revive(): Instance {
    const instance = this.resident ?? this.collectable?.deref() ?? this.link();
    if (this.resident || this.residents.admit(this, instance.size)) {
      [this.linked, this.resident, this.collectable] = [instance.linked, instance, null];
    } else if (this.collectable?.deref() !== instance) {
      this.collectable = new WeakRef(instance);
    }
    return instance;
  }
}

/**
 * The templates that a program keeps in memory. Any other lasts until the next garbage collection.
 *
 * Only a cold template makes way for a new one. Dropping the least recently used would be far worse when a
 * crawler visits every page in turn: each would be dropped just before it is needed again.
 */
export class Residents {
  private readonly slots = new Set<TemplateSlot>();
  private lastSweep = -Infinity;

  constructor(private room: number) {}

  admit(slot: TemplateSlot, size: number): boolean {
    if (size > this.room && performance.now() - this.lastSweep >= SWEEP_MILLIS) this.sweep();
    if (size > this.room) return false;
    this.room -= size;
    this.slots.add(slot);
    return true;
  }

  private sweep(): void {
    this.lastSweep = performance.now();
    for (const slot of this.slots) {
      const freed = slot.sweep();
      if (freed === null) continue;
      this.room += freed;
      this.slots.delete(slot);
    }
  }
}
