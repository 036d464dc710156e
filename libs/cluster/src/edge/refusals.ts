import { InvalidRelease } from '@samovar/release';
import type { Refusal } from '../protocol/messages';
import { LONGEST_TEXT } from '../protocol/shapes';

/** This edge will not serve something. Any other failure, such as a lost link, says nothing about it. */
export class Refused extends Error {
  readonly refusal: Refusal;

  constructor(
    kind: Refusal['kind'],
    reason: string,
    release: string | null,
    /** The artifacts that staging should store again. */
    readonly damaged: readonly string[] = [],
  ) {
    super(reason);
    this.refusal = { kind, reason: reason.slice(0, LONGEST_TEXT), release };
  }
}

/** An `InvalidRelease` as a refusal; anything else as it is. */
export function asRefused(error: unknown, release: string | null): unknown {
  return error instanceof InvalidRelease
    ? new Refused(error.flaw, error.message, release, error.damaged)
    : error;
}
