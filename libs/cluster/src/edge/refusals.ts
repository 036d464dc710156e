import { InvalidRelease } from '@samovar/release';
import { MAX_TEXT_LENGTH, type Refusal } from '../protocol/messages';

/**
 * Thrown when the edge rejects a release or an activation. Other errors, such as a lost connection, are not a
 * verdict on the release.
 */
export class Refused extends Error {
  readonly refusal: Refusal;
  /** When the same activation is worth another try. */
  retryAt = Infinity;

  constructor(
    kind: Refusal['kind'],
    reason: string,
    release: string | null,
    /** The artifacts that staging should store again. */
    readonly damaged: readonly string[] = [],
  ) {
    super(reason);
    this.refusal = { kind, reason: reason.slice(0, MAX_TEXT_LENGTH), release };
  }
}

/** A release's applications did not start. The cause may pass, as when their database is down. */
export class StartFailed extends Error {}

/** Converts an `InvalidRelease` to a `Refused`, and returns any other error unchanged. */
export function asRefused(error: unknown, release: string | null): unknown {
  return error instanceof InvalidRelease
    ? new Refused(error.flaw, error.message, release, error.damaged)
    : error;
}
