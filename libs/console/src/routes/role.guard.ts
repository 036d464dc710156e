import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { hasRequiredRole } from '@samovar/publishing';
import { auditSubjectOf } from '../audit-subject';
import { type ConsoleOptions, OPTIONS } from '../options';
import { HttpError } from '../replies';
import type { ConsoleRequest } from '../request';

/** Enforces the role that each route declares, and records a denial in the audit trail. */
@Injectable()
export class RoleGuard implements CanActivate {
  constructor(@Inject(OPTIONS) private readonly options: ConsoleOptions) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.getArgByIndex<ConsoleRequest>(0);
    if (hasRequiredRole(request.operator, context)) return true;
    await this.options.services.audit.record({ ...auditSubjectOf(request), outcome: 'denied' });
    throw new HttpError(403, `${request.operator.name} is a viewer, and only a publisher may do this.`);
  }
}
