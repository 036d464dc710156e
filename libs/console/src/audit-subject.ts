import type { AuditEntry } from '@samovar/publishing';
import type { ConsoleRequest } from './request';
import { CONSOLE_PATH } from './urls';

/** Describes a request for the audit trail. For example, `/system/console/publish` is the action `publish`. */
export function auditSubjectOf({
  operator,
  path,
  query,
}: ConsoleRequest): Pick<AuditEntry, 'operator' | 'action' | 'detail'> {
  return path === CONSOLE_PATH
    ? { operator: operator.name, action: 'application-page', detail: query.get('page') ?? '' }
    : { operator: operator.name, action: path.slice(path.lastIndexOf('/') + 1), detail: '' };
}
