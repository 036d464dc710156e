import path from 'node:path';
import { FileCache, TOO_LARGE } from '../disk/file-cache';
import type { StoredFile } from '../sources/sources';

/** These decide what an import leads to, so a bundle can go out of date while none of its modules changes. */
const RESOLUTION_FILES = [
  'package.json',
  'tsconfig.json',
  'package-lock.json',
  'pnpm-lock.yaml',
  'yarn.lock',
];

/** The files that a bundle was made from, as they were when they were read. */
export class BundleInputs {
  private readonly contents = new FileCache();
  private readonly hashes = new Map<string, string | undefined>();
  private readonly folders = new Set<string>();

  read(file: string): Uint8Array | undefined {
    const content = this.contentOf(file);
    if (!this.hashes.has(file)) this.hashes.set(file, content?.hash);
    return content?.bytes;
  }

  /** Notes the files that steer the imports of the modules in this folder, whether or not they exist. */
  noteResolution(folder: string): void {
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    for (const name of RESOLUTION_FILES) this.read(path.join(folder, name));
    this.noteResolution(path.dirname(folder));
  }

  /** It costs one `stat` for each file. */
  areCurrent(): boolean {
    this.contents.nextRound();
    return [...this.hashes].every(([file, hash]) => this.contentOf(file)?.hash === hash);
  }

  private contentOf(file: string): StoredFile | undefined {
    const content = this.contents.read(file, Infinity);
    return content === TOO_LARGE ? undefined : content;
  }
}
