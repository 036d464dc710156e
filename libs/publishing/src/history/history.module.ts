import { Module } from '@nestjs/common';
import { AuditService } from './audit.service';
import { HistoryService } from './history.service';

/** Keeps the releases, their activations and the audit trail. */
@Module({ providers: [AuditService, HistoryService], exports: [AuditService, HistoryService] })
export class HistoryModule {}
