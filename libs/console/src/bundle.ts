import { SamovarError } from '@samovar/common';
import { type Release, decodePack, loadRelease } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import { readFile } from 'node:fs/promises';
import path from 'node:path';

/** The console is a Samovar site like any other. */
export const SITE_FOLDER = path.join(__dirname, '../site');
export const BUNDLE_FILE = path.join(__dirname, '../generated/console.pack');

export interface BundleHeader {
  readonly release: string;
  readonly declarations: Declarations;
}

/** Reads the compiled pages that `buildConsole` wrote. */
export async function readBundle(): Promise<{ release: Release; declarations: Declarations }> {
  try {
    const { header, artifacts } = decodePack('release', await readFile(BUNDLE_FILE));
    const { release, declarations } = header as BundleHeader;
    return { release: await loadRelease(release, () => artifacts), declarations };
  } catch (cause) {
    throw new SamovarError(`cannot read ${BUNDLE_FILE}`, { remedy: 'Run npm run build.', cause });
  }
}
