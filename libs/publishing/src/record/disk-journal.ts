import { SamovarError, SerialQueue, codeOf } from '@samovar/common';
import { hashOf, writeDurably } from '@samovar/release';
import { open, readFile, stat } from 'node:fs/promises';
import { afterHeader, damaged, headerOf } from './format';
import type { Journal } from './journal';

const NEWLINE = 0x0a;

/** Stores each entry as a line with a checksum and JSON. An entry counts only once its line is complete. */
export class DiskJournal<Entry> implements Journal<Entry> {
  private readonly serial = new SerialQueue();

  /** @throws SamovarError if the file is damaged, or of an unknown version */
  static async open<Entry>(file: string, kind: string): Promise<DiskJournal<Entry>> {
    const bytes = await readFile(file).catch(async (error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
      await writeDurably(file, headerOf(kind));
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
    return new DiskJournal(file, kind, entries, length, length < bytes.length);
  }

  private constructor(
    private readonly file: string,
    private readonly kind: string,
    public entries: Entry[],
    private length: number,
    /** Whether a write that failed may have left something past `length`. */
    private mayBeTorn: boolean,
  ) {}

  append(entry: Entry): Promise<void> {
    return this.serial.run(async () => {
      const line = Buffer.from(lineOf(JSON.stringify(entry)));
      const handle = await open(this.file, 'a');
      try {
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
      this.length += line.length;
      this.mayBeTorn = false;
      this.entries.push(entry);
    });
  }

  retain(keeps: (entry: Entry) => boolean): Promise<void> {
    return this.serial.run(async () => {
      const kept = this.entries.filter(keeps);
      if (kept.length === this.entries.length) return;
      this.requireSoleWriter((await stat(this.file)).size);
      const text = headerOf(this.kind) + kept.map((entry) => lineOf(JSON.stringify(entry))).join('');
      await writeDurably(this.file, text);
      [this.entries, this.length, this.mayBeTorn] = [kept, Buffer.byteLength(text), false];
    });
  }

  /** Refuses to truncate lines that another staging wrote. The lease cannot exclude one that uses another Redis. */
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
