import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';

/** The text of each file, or null if it cannot be read. */
type Contents = ReadonlyMap<string, string | null>;

/**
 * Notices changes to some files by reading them. Unlike the system's notifications, that also works on network
 * volumes, and when a symbolic link on the way is swapped, as Kubernetes does with a secret.
 */
export class PolledFiles {
  private latest?: Contents;
  private reported?: Contents;
  private readonly everFilled = new Set<string>();

  constructor(public files: readonly string[]) {}

  /** A change counts once two polls agree, so that a writer has time to finish. */
  async hasChanged(): Promise<boolean> {
    const read = async (file: string) => [file, await readFile(file, 'latin1').catch(() => null)] as const;
    const [before, contents] = [this.latest, new Map(await Promise.all(this.files.map(read)))];
    this.latest = contents;
    for (const [file, text] of contents) if (text) this.everFilled.add(file);
    if (!isDeepStrictEqual(contents, before) || isDeepStrictEqual(contents, this.reported)) return false;
    this.reported = contents;
    return true;
  }

  /** Makes the present contents count as a change. */
  forget(): void {
    this.reported = undefined;
  }

  /** A file that has lost all its text, as one does when a write begins or the disk is full. */
  get emptied(): string | undefined {
    return this.files.find((file) => this.latest?.get(file) === '' && this.everFilled.has(file));
  }
}
