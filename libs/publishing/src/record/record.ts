import { type SiteConfig, dataFolder } from '@samovar/config';
import type { Commit } from '@samovar/release';
import path from 'node:path';
import type { Activation, AuditEntry } from '../api';
import { DiskJournal } from './disk-journal';
import { DiskReleaseStore } from './disk-release-store';
import { type Journal, MemoryJournal } from './journal';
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

/** Everything that staging stores. Redis holds nothing that cannot be rebuilt from it. */
export class StagingRecord {
  constructor(
    readonly releases: ReleaseStore,
    readonly activations: Journal<Activation>,
    readonly audit: Journal<AuditEntry>,
    readonly candidates: Journal<CandidateOrigin>,
  ) {}

  static inMemory(): StagingRecord {
    return new StagingRecord(
      new MemoryReleaseStore(),
      new MemoryJournal(),
      new MemoryJournal(),
      new MemoryJournal(),
    );
  }

  static async onDisk(site: SiteConfig): Promise<StagingRecord> {
    // Each cluster has its own subfolder, because clusters staged from one site share its data folder by default.
    const cluster = encodeURIComponent(site.settings['cluster.name']).replaceAll('.', '%2E');
    const folder = path.join(dataFolder(site), 'staging', cluster);
    const activations = await DiskJournal.open<Activation>(path.join(folder, 'activations'), 'activations');
    const audit = await DiskJournal.open<AuditEntry>(path.join(folder, 'audit'), 'audit');
    const candidates = await DiskJournal.open<CandidateOrigin>(path.join(folder, 'candidates'), 'candidates');
    return new StagingRecord(await DiskReleaseStore.open(folder), activations, audit, candidates);
  }
}
