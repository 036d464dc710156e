import { codeOf } from '@samovar/common';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { type FileWriter, writeDurably } from '@samovar/release';
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, utimes } from 'node:fs/promises';
import path from 'node:path';
import { OperationError } from '../errors';

const WRITER_PREFIX = 'writer-';
/** A writer that is still running may add a file while its folder is being removed. */
const REMOVAL = { recursive: true, force: true, maxRetries: 10 } as const;

/**
 * The folder of a cluster's record, which only the latest staging to claim it can change.
 *
 * Each staging has a private subfolder. It replaces a file by renaming one out of that folder, and removes a file
 * by renaming it into that folder. A successor deletes the folder, so the file system itself refuses either
 * rename from then on, wherever the former writer had been frozen.
 */
export class RecordFolder implements FileWriter {
  private readonly own: string;
  private isClaimed = false;
  /** What a full disk has kept `claim` from doing. */
  private finishClaim: (() => Promise<void>) | null = null;

  static of(site: SiteConfig): RecordFolder {
    // Each cluster has its own subfolder, because clusters staged from one site share its data folder by default.
    const cluster = encodeURIComponent(site.settings['cluster.name']).replaceAll('.', '%2E');
    return new RecordFolder(path.join(dataFolder(site), 'staging', cluster));
  }

  constructor(private readonly folder: string) {
    this.own = this.pathOf(WRITER_PREFIX + randomUUID());
  }

  pathOf(name: string): string {
    return path.join(this.folder, name);
  }

  /**
   * Shuts out every earlier writer. Call it with the lease, and before reading the record. On a full disk the
   * private subfolder is made only by the first change, and until then the folder counts as taken over.
   * @param confirmLease rejects if there has been a successor. It runs after the listing, which therefore
   * cannot hold the folder of one.
   */
  async claim(confirmLease: () => Promise<void>): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    const enter = async (): Promise<void> => {
      await mkdir(this.own, { recursive: true });
      await this.removeOthers(confirmLease);
    };
    this.isClaimed = true;
    await enter().catch((error: unknown) => {
      if (!isDiskFull(error)) throw error;
      this.finishClaim = () => confirmLease().then(enter);
      return this.removeOthers(confirmLease);
    });
  }

  /** It asks by changing the folder's times, because a network file system may answer a read from its cache. */
  async isTakenOver(): Promise<boolean> {
    if (!this.isClaimed) return false;
    const now = new Date();
    return utimes(this.own, now, now).then(
      () => false,
      (error: unknown) => {
        if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESTALE') return true;
        throw error;
      },
    );
  }

  /** @throws OperationError if a successor has claimed the folder */
  async requireOurs(): Promise<void> {
    await this.completeClaim();
    if (!(await this.isTakenOver())) return;
    throw new OperationError(
      'unavailable',
      `another staging has taken over ${this.folder}, or it was removed`,
      {
        remedy: 'Restart this staging, and see in "samovar releases" whether the change was made.',
      },
    );
  }

  async write(file: string, content: string | Uint8Array): Promise<void> {
    await this.completeClaim();
    await writeDurably(file, content, undefined, this.own).catch(async (error: unknown) => {
      await this.requireOurs();
      throw error;
    });
  }

  async remove(file: string): Promise<void> {
    await this.completeClaim();
    const discarded = path.join(this.own, path.basename(file));
    await rename(file, discarded).catch(async (error: unknown) => {
      await this.requireOurs();
      if (codeOf(error) !== 'ENOENT') throw error;
    });
    await rm(discarded, { force: true });
  }

  /** What cannot be removed is left for the next staging. */
  async close(): Promise<void> {
    await rm(this.own, REMOVAL).catch(() => undefined);
  }

  private async completeClaim(): Promise<void> {
    await this.finishClaim?.();
    this.finishClaim = null;
  }

  private async removeOthers(confirmLease: () => Promise<void>): Promise<void> {
    const writers = (await readdir(this.folder))
      .filter((name) => name.startsWith(WRITER_PREFIX))
      .map((name) => this.pathOf(name));
    await confirmLease();
    for (const writer of writers) if (writer !== this.own) await rm(writer, REMOVAL);
  }
}

export function isDiskFull(error: unknown): boolean {
  return codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';
}
