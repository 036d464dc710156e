import type { Activation } from '../api';
import type { Guard, Objection } from './guard';

const RECENT_MILLIS = 10 * 60_000;

/** A rollback that names no release, and so depends on what the latest change was. */
export interface BareRollback {
  readonly operator: string;
  /** The release that it would make live. */
  readonly target: string;
  readonly latest: Activation;
  /** The change before `latest`. */
  readonly earlier: Activation | undefined;
  /** Whether `latest` was made, or was a rollback still under way, after the request arrived. */
  readonly overlaps: boolean;
  readonly hasLatestReachedEdges: boolean;
  /** Whether the operator has said, with `from`, which release they mean to leave. */
  readonly isConditional: boolean;
}

/**
 * A second bare rollback undoes the first, and one after a canary has ended takes everyone off the good
 * release. This refuses it when the operator may not know of the first, and otherwise says what it does.
 */
export const repeatedRollback: Guard<BareRollback> = {
  name: 'repeated-rollback',
  check({ operator, target, latest, earlier, overlaps, hasLatestReachedEdges, isConditional }) {
    const refusal = (problem: string): Objection => ({
      verdict: 'refuse',
      problem,
      remedy: `To go to ${target}, name it: "samovar rollback ${target}".`,
    });
    const who = latest.operator;
    if (latest.action !== 'rollback') {
      if (!overlaps || isConditional) return null;
      const release = latest.canary?.release ?? latest.live;
      return refusal(`${who} published ${release} while this rollback was waiting, and it would undo that`);
    }

    const age = Date.now() - latest.time;
    const ended = earlier?.live === latest.live ? earlier.canary : null;
    const account = ended
      ? `${who} rolled back canary ${ended.release} (${ago(age)}), so this rollback takes every visitor off ${latest.live} too`
      : `${who} rolled back to ${latest.live} (${ago(age)}), and this rollback undoes that`;
    if (!hasLatestReachedEdges) return refusal(`${account}. The first has yet to reach the edges`);
    // The live release is the same before and after a canary ends, so `from` proves nothing then.
    const knowsOfIt = (isConditional && !ended) || (who === operator && !overlaps);
    return knowsOfIt || (age >= RECENT_MILLIS && !overlaps)
      ? { verdict: 'warn', problem: account }
      : refusal(account);
  },
};

function ago(millis: number): string {
  const seconds = Math.max(0, Math.round(millis / 1000));
  if (seconds < 120) return `${seconds} s ago`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min ago` : `${Math.round(seconds / 3600)} h ago`;
}
