import { Module } from '@nestjs/common';
import { AuditService } from './audit.service';
import { HistoryService } from './history.service';
import { RecordPruner } from './record-pruner';

/** Keeps the releases, their activations and the audit trail. */
@Module({ providers: [AuditService, HistoryService, RecordPruner], exports: [AuditService, HistoryService] })
export class HistoryModule {}
