import { Fault } from '@samovar/runtime';

/** Faults unless `from` up to `to` lies within a sequence of this length. */
export function checkRange(from: number, to: number, length: number): void {
  if (from < 0 || from > to || to > length)
    throw new Fault(`${from} to ${to} is out of range for length ${length}`, { kind: 'index' });
}

/** Gives `position` back, if something can be inserted there in a sequence of this length. */
export function checkPosition(position: number, length: number): number {
  if (position >= 0 && position <= length) return position;
  throw new Fault(`index ${position} is out of range for length ${length}`, { kind: 'index' });
}

/** Gives a count or length back, unless it is negative. */
export function checkCount(count: number): number {
  if (count < 0)
    throw new Fault(`a count or length cannot be negative, and this is ${count}`, { kind: 'argument' });
  return count;
}
