import type { BlockReason } from '../escaping/language';
import { type CodePosition, currentPosition } from '../execution/code-position';

export interface BlockedValue {
  readonly reason: BlockReason;
  readonly position: CodePosition | undefined;
}

/** Reading the stack takes microseconds, and a visitor may choose how many values a page blocks. */
const MAX_LOCATED = 100;

/** The values that escaping kept from arriving as they were meant. */
export class BlockedValues {
  count = 0;
  /** The first of them. */
  readonly located: BlockedValue[] = [];

  add(reason: BlockReason): void {
    if (++this.count <= MAX_LOCATED) this.located.push({ reason, position: currentPosition() });
  }
}
