import { SamovarError, SerialQueue, codeOf } from '@samovar/common';
import { hashOf } from '@samovar/release';
import { constants, open, readFile, stat } from 'node:fs/promises';
import { afterHeader, damaged, headerOf } from './format';
import type { Journal } from './journal';
import { type RecordFolder, isDiskFull } from './record-folder';

const NEWLINE = 0x0a;

/** Stores each entry as a line with a checksum and JSON. An entry counts only once its line is complete. */
export class DiskJournal<Entry> implements Journal<Entry> {
  private readonly serial = new SerialQueue();
  /** Whether a write that failed may have left something past `length`. */
  private mayBeTorn = false;

  /**
   * Replaces the file with a copy. A former writer may still have the file open, and then writes to one that
   * nobody reads. On a full disk the copy is made before the first change, so that staging can still start.
   * @throws SamovarError if the file is damaged, or of an unknown version
   */
  static async open<Entry>(folder: RecordFolder, kind: string): Promise<DiskJournal<Entry>> {
    const file = folder.pathOf(kind);
    const bytes = await readFile(file).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
      return Buffer.from(headerOf(kind));
    });
    // Text after the last line break is dropped: a crash interrupted that write before it was acknowledged.
    const lines = afterHeader(file, kind, bytes).toString().split('\n').slice(0, -1);
    const entries = lines.map((line, index) => {
      const json = line.slice(line.indexOf(' ') + 1);
      if (lineOf(json) !== `${line}\n`) throw damaged(file, index + 2);
      return JSON.parse(json) as Entry;
    });
    const length = bytes.lastIndexOf(NEWLINE) + 1;
    const journal = new DiskJournal(folder, file, kind, entries, length, bytes.subarray(0, length));
    await journal.writeCopy().catch((error: unknown) => {
      if (!isDiskFull(error)) throw error;
    });
    return journal;
  }

  private constructor(
    private readonly folder: RecordFolder,
    private readonly file: string,
    private readonly kind: string,
    public entries: Entry[],
    private length: number,
    /** The copy that has yet to replace the file. */
    private copy: Buffer | null,
  ) {}

  append(entry: Entry): Promise<void> {
    return this.serial.run(async () => {
      const line = Buffer.from(lineOf(JSON.stringify(entry)));
      await this.writeCopy();
      const handle = await open(this.file, constants.O_WRONLY | constants.O_APPEND);
      try {
        // A successor claims the folder before it copies the file. If it has not, this handle is not to its copy.
        await this.folder.requireOurs();
        this.requireSoleWriter((await handle.stat()).size);
        this.mayBeTorn = true;
        await handle.truncate(this.length);
        await handle
          .appendFile(line)
          .then(() => handle.datasync())
          .catch(async (error: unknown) => {
            // The line is removed, or a restart could find it complete and act on what was reported as failed.
            await handle.truncate(this.length).catch(() => {});
            throw error;
          });
      } finally {
        await handle.close().catch(() => {});
      }
      // For the same reason, the copy of a successor that has not come yet will have the line.
      await this.folder.requireOurs();
      this.length += line.length;
      this.mayBeTorn = false;
      this.entries.push(entry);
    });
  }

  retain(keeps: (entry: Entry) => boolean): Promise<void> {
    return this.serial.run(async () => {
      const kept = this.entries.filter(keeps);
      if (kept.length === this.entries.length) return;
      await this.writeCopy();
      const { size } = await stat(this.file);
      await this.folder.requireOurs();
      this.requireSoleWriter(size);
      const text = headerOf(this.kind) + kept.map((entry) => lineOf(JSON.stringify(entry))).join('');
      await this.folder.write(this.file, text);
      [this.entries, this.length, this.mayBeTorn] = [kept, Buffer.byteLength(text), false];
    });
  }

  private async writeCopy(): Promise<void> {
    if (this.copy) await this.folder.write(this.file, this.copy);
    this.copy = null;
  }

  /** Refuses to truncate lines that a staging of 0.1.0 wrote, which claims no folder. */
  private requireSoleWriter(size: number): void {
    if (size < this.length) throw damaged(this.file);
    if (size === this.length || this.mayBeTorn) return;
    throw new SamovarError(`another process has added to ${this.file}`, {
      remedy: 'Give each staging a --data folder of its own, and restart this one.',
    });
  }
}

function lineOf(json: string): string {
  return `${hashOf(json).slice(0, 16)} ${json}\n`;
}
