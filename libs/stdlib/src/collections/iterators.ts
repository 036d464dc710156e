import { type Budget, type Collection, Fault, sizeOf } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { checkPosition } from '../support/ranges';
import { collect } from './arrays';
import { remove } from './collections';
import { insertAll, removeAt, setElement } from './lists';

/**
 * Visits the elements of a collection in turn. It fails once the collection has changed size in any other way
 * than through it.
 * @teaName java.util.Iterator
 */
export class JavaIterator {
  /** The list itself, or a copy of a set's elements. */
  protected readonly elements: unknown[];
  /** The index of the element that was given last, or -1 if there is none to change. */
  protected current = -1;
  protected expectedSize: number;

  constructor(
    private readonly collection: Collection,
    protected readonly budget: Budget,
    protected position = 0,
  ) {
    this.elements = Array.isArray(collection) ? collection : collect(collection, budget);
    this.expectedSize = this.elements.length;
    checkPosition(position, this.expectedSize);
  }

  /** Whether `next` has an element to give. */
  hasNext(): boolean {
    return this.position < this.elements.length;
  }

  /** The next element. Fails if there is none. */
  next(): unknown {
    const element = this.visit(this.position);
    this.position++;
    return element;
  }

  /** Removes from the collection the element that was given last. */
  remove(): void {
    const index = this.currentIndex();
    if (this.elements !== this.collection) remove(this.collection, this.elements[index], this.budget);
    removeAt(this.elements, index, this.budget);
    this.resizedAt(index);
  }

  protected visit(index: number): unknown {
    this.checkSize();
    if (index < 0 || index >= this.elements.length)
      throw new Fault('the iterator has no more elements', { kind: 'no-element' });
    this.current = index;
    return this.elements[index];
  }

  protected currentIndex(): number {
    this.checkSize();
    if (this.current < 0) throw new Fault('call next before changing an element', { kind: 'state' });
    return this.current;
  }

  protected resizedAt(position: number): void {
    this.position = position;
    this.current = -1;
    this.expectedSize = this.elements.length;
  }

  protected checkSize(): void {
    if (sizeOf(this.collection) === this.expectedSize) return;
    throw new Fault('the collection was changed while an iterator was visiting it', {
      kind: 'concurrent-change',
    });
  }
}

/**
 * An iterator over a list, which also goes backwards.
 * @teaName java.util.ListIterator
 */
export class JavaListIterator extends JavaIterator {
  /** Whether `previous` has an element to give. */
  hasPrevious(): boolean {
    return this.position > 0;
  }

  /** The element before. Fails if there is none. */
  previous(): unknown {
    const element = this.visit(this.position - 1);
    this.position--;
    return element;
  }

  /** The index of what `next` would give. */
  nextIndex(): int {
    return this.position;
  }

  /** The index of what `previous` would give. */
  previousIndex(): int {
    return this.position - 1;
  }

  /** Replaces the element that was given last. */
  set(value: unknown): void {
    setElement(this.elements, this.currentIndex(), value);
  }

  /** Inserts before what `next` would give. */
  add(value: unknown): void {
    this.checkSize();
    insertAll(this.elements, this.position, [value], this.budget);
    this.resizedAt(this.position + 1);
  }
}
