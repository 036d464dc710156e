import { type Sources, templateNameOf } from '@samovar/builder';
import { SourceText } from '@samovar/compiler';
import { type SiteConfig, isUrl } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { MESSAGES_FOLDER } from '@samovar/runtime';
import { existsSync } from 'node:fs';
import { TEMPLATE_EXTENSION, isSameFile, pathWithin } from './files';

/** A file as the editor holds it, saved or not. */
export interface OpenFile {
  readonly uri: string;
  readonly file: string;
  readonly version: number;
  readonly text: string;
}

export interface Overlaid {
  readonly sources: Sources;
  /** The open files that are templates of the site, by their names. */
  readonly open: ReadonlyMap<string, OpenFile>;
}

export function templateFolders({ settings }: SiteConfig): string[] {
  return settings['template.path'].filter((root) => !isUrl(root));
}

/** The sources as they would be if the editor saved all its files. */
export function withOpenFiles(site: SiteConfig, saved: Sources, openFiles: readonly OpenFile[]): Overlaid {
  const templates = new Map(saved.templates);
  const files = new Map(saved.files);
  const open = new Map<string, OpenFile>();
  for (const each of openFiles) {
    const inSite = pathWithin(site.root, each.file);
    if (inSite?.startsWith(MESSAGES_FOLDER) && inSite.endsWith('.json')) {
      const bytes = Buffer.from(each.text);
      files.set(inSite, { bytes, hash: hashOf(bytes) });
    }
    for (const file of templatePaths(site, saved, each.file)) {
      const name = templateNameOf(file);
      const { text } = new SourceText(each.text);
      open.set(name, each);
      if (text !== saved.templates.get(name)?.text)
        templates.set(name, { file, origin: each.file, text, hash: hashOf(text) });
    }
  }
  return { sources: { ...saved, templates, files }, open };
}

/** A file that is on the disk but not among the sources is one that the site leaves out. */
function templatePaths(site: SiteConfig, saved: Sources, file: string): string[] {
  if (!file.endsWith(TEMPLATE_EXTENSION)) return [];
  return templateFolders(site)
    .flatMap((folder) => pathWithin(folder, file) ?? [])
    .filter((relative) => {
      const known = saved.templates.get(templateNameOf(relative));
      return known ? isSameFile(known.origin, file) : !existsSync(file);
    });
}
