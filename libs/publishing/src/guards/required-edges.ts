import type { Votes } from '@samovar/cluster';
import type { Guard } from './guard';

export interface Turnout {
  /** A value of `staging.requireEdges`. */
  readonly quorum: string;
  readonly votes: Votes;
}

/** Refuses a release that too few edges have shown that they can run. A silent edge has shown nothing. */
export const requiredEdges: Guard<Turnout> = {
  name: 'required-edges',
  check({ quorum, votes: { accepted, silent } }) {
    const known = accepted.length + silent.length;
    const needed = edgesNeeded(quorum, known);
    if (accepted.length >= needed) return null;
    return {
      verdict: 'refuse',
      problem: `${accepted.length} of ${known} edges accepted the release, and it needs ${needed}`,
      remedy: 'Nothing has changed. "samovar status" shows which edges are silent.',
    };
  },
};

/** A percentage above 0 needs at least one edge, even when none is known. */
export function edgesNeeded(quorum: string, known: number): number {
  const amount = parseInt(quorum, 10);
  return quorum.endsWith('%') ? Math.ceil((amount * Math.max(known, 1)) / 100) : amount;
}
