import { type SiteConfig, dataFolder } from '@samovar/config';
import path from 'node:path';
import type { Activation, AuditEntry } from '../api';
import { DiskJournal } from './disk-journal';
import { DiskReleaseStore } from './disk-release-store';
import { type Journal, MemoryJournal } from './journal';
import { MemoryReleaseStore, type ReleaseStore } from './release-store';

/** Everything that staging stores. Redis holds nothing that cannot be rebuilt from it. */
export class StagingRecord {
  constructor(
    readonly releases: ReleaseStore,
    readonly activations: Journal<Activation>,
    readonly audit: Journal<AuditEntry>,
  ) {}

  static inMemory(): StagingRecord {
    return new StagingRecord(new MemoryReleaseStore(), new MemoryJournal(), new MemoryJournal());
  }

  static async onDisk(site: SiteConfig): Promise<StagingRecord> {
    // Each cluster has its own subfolder, because clusters staged from one site share its data folder by default.
    const cluster = encodeURIComponent(site.settings['cluster.name']).replaceAll('.', '%2E');
    const folder = path.join(dataFolder(site), 'staging', cluster);
    const activations = await DiskJournal.open<Activation>(path.join(folder, 'activations'), 'activations');
    const audit = await DiskJournal.open<AuditEntry>(path.join(folder, 'audit'), 'audit');
    return new StagingRecord(await DiskReleaseStore.open(folder), activations, audit);
  }
}
