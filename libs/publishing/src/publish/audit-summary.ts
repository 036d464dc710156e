import { describeErrors } from '@samovar/compile-service';
import type { AuditEntry, Outcome } from '../api';
import { GuardError } from '../guards/review';
import type { Refusal } from '../webhooks/events';

/** Describes how a change ended, for the audit trail. */
export function auditOf({
  result,
  release,
  canary,
  compilation,
  edges,
}: Outcome): Pick<AuditEntry, 'outcome' | 'release' | 'detail'> {
  if (result === 'compile-failed')
    return { outcome: 'failed', release, detail: describeErrors(compilation!.diagnostics) };
  const refusal = edges.find(({ answer }) => answer === 'refused');
  if (refusal)
    return { outcome: 'failed', release, detail: `${refusal.edge} refused ${release}: ${refusal.reason}` };
  const isUnconfirmed = edges.length > 0 && edges.every(({ answer }) => answer !== 'serving');
  const unconfirmed = isUnconfirmed ? ', but no edge has switched to it yet' : '';
  const audience = canary === null ? 'live' : `served to ${canary}% of visitors`;
  return {
    outcome: 'done',
    release,
    detail: `${release} ${result === 'done' ? 'is now' : 'was already'} ${audience}${unconfirmed}`,
  };
}

/** Tells who refused a change, from its outcome or from what it threw. It is null if nobody did. */
export function refusalOf(
  outcome: Outcome | undefined,
  thrown: unknown,
): Pick<Refusal, 'release' | 'refusedBy' | 'reason'> | null {
  if (thrown instanceof GuardError) return { release: null, refusedBy: 'guard', reason: thrown.problem };
  if (outcome?.result !== 'refused' && outcome?.result !== 'compile-failed') return null;
  const { release, detail } = auditOf(outcome);
  return { release, refusedBy: outcome.result === 'refused' ? 'edge' : 'compiler', reason: detail };
}
