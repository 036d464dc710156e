import type { Commit } from '@samovar/release';
import type { Activation, AuditEntry } from '../api';
import { DiskJournal } from './disk-journal';
import { DiskReleaseStore } from './disk-release-store';
import { type Journal, MemoryJournal } from './journal';
import type { RecordFolder } from './record-folder';
import { MemoryReleaseStore, type ReleaseStore } from './release-store';

/** What the fleet served when a candidate was compiled. */
export interface CandidateOrigin {
  readonly release: string;
  /** The live release, or null if there was none. */
  readonly base: string | null;
  /** The number of the latest change, or 0. */
  readonly sequence: number;
  readonly commit?: Commit;
}

/** A webhook is owed no event for this activation, or any before it. */
export interface WebhookCursor {
  readonly webhook: string;
  readonly sequence: number;
}

/** Everything that staging stores. Redis holds nothing that cannot be rebuilt from it. */
export class StagingRecord {
  constructor(
    readonly releases: ReleaseStore,
    readonly activations: Journal<Activation>,
    readonly audit: Journal<AuditEntry>,
    readonly candidates: Journal<CandidateOrigin>,
    readonly webhooks: Journal<WebhookCursor>,
  ) {}

  static inMemory(): StagingRecord {
    return new StagingRecord(
      new MemoryReleaseStore(),
      new MemoryJournal(),
      new MemoryJournal(),
      new MemoryJournal(),
      new MemoryJournal(),
    );
  }

  /** @param folder one that has been claimed */
  static async onDisk(folder: RecordFolder): Promise<StagingRecord> {
    const activations = await DiskJournal.open<Activation>(folder, 'activations');
    const audit = await DiskJournal.open<AuditEntry>(folder, 'audit');
    const candidates = await DiskJournal.open<CandidateOrigin>(folder, 'candidates');
    const webhooks = await DiskJournal.open<WebhookCursor>(folder, 'webhooks');
    return new StagingRecord(await DiskReleaseStore.open(folder), activations, audit, candidates, webhooks);
  }
}
