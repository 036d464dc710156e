/** Why stored or received data is not fit to use. The values are few, so they can label a metric. */
export type Flaw = 'format' | 'hash' | 'signature';

/** A release, signed statement or stored file that cannot be trusted. The message says why. */
export class InvalidRelease extends Error {
  override readonly name = 'InvalidRelease';

  constructor(
    readonly flaw: Flaw,
    message: string,
    /** The artifacts that were missing or did not match their hash. */
    readonly damaged: readonly string[] = [],
  ) {
    super(message);
  }
}

export function unknownFormat(what: string, found: unknown, known: number): InvalidRelease {
  const version = typeof found === 'number' ? `format ${found}` : 'an unknown format';
  return new InvalidRelease('format', `${what} is in ${version}, and this Samovar reads format ${known}`);
}
