import { type Release, applicationsOf, contentOf } from '@samovar/release';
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
  return {
    release,
    snapshot: {
      templates,
      assets: withBytes(assets),
      files: withBytes(files),
      applications: applicationsOf(release),
      compiled: release.manifest.templates,
    },
  };
}

/** The bundle of a release that was built elsewhere. */
export function bundleWithoutSources(release: Release): ReleaseBundle {
  const unknown = {
    origin: 'a release file',
    text: '',
    calls: [],
    requires: [],
    isCompiledOnly: true,
  } as const;
  const templates = [...release.manifest.templates].map(
    ([name, { hash, signature }]): [string, TemplateEntry] => [
      name,
      { ...unknown, file: `${name.replaceAll('.', '/')}.tea`, hash, signature },
    ],
  );
  return bundleOf(release, new Map(templates));
}

export function hasSources({ templates }: Snapshot): boolean {
  const [first] = templates.values();
  return !first?.isCompiledOnly;
}
