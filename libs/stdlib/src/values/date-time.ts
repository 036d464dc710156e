import type { long } from '@samovar/sdk';

/**
 * A date that also answers to Joda-Time's name for its instant.
 * @teaName org.joda.time.DateTime
 */
export class DateTime extends Date {
  /** Milliseconds since 1970 began in UTC. */
  get millis(): long {
    return BigInt(this.getTime());
  }
}
