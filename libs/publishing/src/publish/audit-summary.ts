import { describeErrors } from '@samovar/compile-service';
import type { AuditEntry, Outcome } from '../api';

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
