import { type Durations, addDurations, countFrom } from './durations';
import type { Message, Tally } from './messages';

/** The responses of one side of a canary: the canary itself, or the live release. */
export interface SideTally extends Tally {
  /** The requests that `notFound` and `durations` cover. A 0.1.0 edge reports neither. */
  readonly measured: number;
  readonly notFound: number;
  readonly durations: Durations;
}

export function sumTallies(tallies: readonly Tally[]): Tally {
  return {
    requests: tallies.reduce((total, { requests }) => total + requests, 0),
    errors: tallies.reduce((total, { errors }) => total + errors, 0),
  };
}

export function sumSides(sides: readonly Message<'heartbeat'>['onLive'][]): SideTally {
  const durations = sides.reduce<Durations>((total, side) => addDurations(total, side.durations ?? []), []);
  const notFound = sides.reduce((total, side) => total + (side.notFound ?? 0), 0);
  return { ...sumTallies(sides), measured: countFrom(durations), notFound, durations };
}
