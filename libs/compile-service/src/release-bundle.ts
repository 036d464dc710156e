import { type Release, contentOf } from '@samovar/release';
import { COMPILED_MESSAGES_FOLDER } from '@samovar/runtime';
import type { Snapshot, TemplateEntry } from './snapshot';

/** A release together with the sources that it was made from. */
export interface ReleaseBundle {
  readonly release: Release;
  readonly snapshot: Snapshot;
}

export const NO_SOURCES: Snapshot = { templates: new Map(), assets: new Map(), files: new Map() };

/** Only the templates need be given, because a release holds static and readable files unchanged. */
export function bundleOf(release: Release, templates: ReadonlyMap<string, TemplateEntry>): ReleaseBundle {
  const withBytes = <Entry extends { readonly hash: string }>(
    table: ReadonlyMap<string, Entry>,
  ): Map<string, Entry & { bytes: Buffer }> =>
    new Map([...table].map(([name, entry]) => [name, { ...entry, bytes: contentOf(release, entry) }]));
  const { assets } = release.manifest;
  const files = new Map(
    [...release.manifest.files].filter(([file]) => !file.startsWith(COMPILED_MESSAGES_FOLDER)),
  );
  return { release, snapshot: { templates, assets: withBytes(assets), files: withBytes(files) } };
}
