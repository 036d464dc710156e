import { languageTagOf } from '@samovar/compiler';
import type { SiteConfig } from '@samovar/config';
import { MESSAGES_FOLDER } from '@samovar/runtime';
import { statSync } from 'node:fs';
import path from 'node:path';
import { ifPresent } from '../disk/errors';
import { type FileCache, TOO_LARGE } from '../disk/file-cache';
import type { Report, StoredFile } from './sources';

/** The files of `WEB-INF/messages` that are named after a locale, by path in the site. */
export function readMessageFiles(
  { root, settings }: SiteConfig,
  contents: FileCache,
  report: Report,
): Map<string, StoredFile> {
  const folder = path.join(root, MESSAGES_FOLDER);
  const maxSize = settings['assets.maxSize'];
  const files = new Map<string, StoredFile>();
  if (!ifPresent(folder, () => statSync(folder))?.isDirectory()) return files;
  for (const entry of contents.list(folder)) {
    const name = MESSAGES_FOLDER + entry.name;
    if (entry.isDirectory() || !languageTagOf(name)) continue;
    const content = contents.read(path.join(folder, entry.name), maxSize);
    if (content === TOO_LARGE)
      report(name, 'source-skipped', `the file is larger than assets.maxSize, ${maxSize} bytes`);
    else if (content) files.set(name, content);
  }
  return files;
}
