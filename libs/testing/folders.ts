import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onCleanUp } from './cleanup';

export type Files = Readonly<Record<string, string | Uint8Array>>;

/** A temporary folder, removed when the test file ends. */
export function folderWith(files: Files = {}) {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'samovar-')));
  onCleanUp(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
}
