import { type Builder, type Sources, type TemplateFile, overlaySources } from '@samovar/builder';
import type { SiteConfig } from '@samovar/config';
import { type StoredApplications, hashOf } from '@samovar/release';
import path from 'node:path';
import type { Selection } from '../selection';

/**
 * Reads the selected sources from the site, and takes the rest from `base`.
 * @param applications the site's, if the release may carry them
 */
export async function readSelection(
  builder: Builder,
  selection: Selection,
  base: Sources,
  applications: StoredApplications | undefined,
): Promise<Sources> {
  if (selection.kind === 'extra') {
    const { name, text } = selection;
    const extra: TemplateFile = {
      file: `${name.replaceAll('.', '/')}.tea`,
      origin: name,
      text,
      hash: hashOf(text),
    };
    return { ...base, templates: new Map(base.templates).set(name, extra), diagnostics: [] };
  }
  const working = { ...(await builder.readSources()), applications };
  if (selection.kind === 'all') return working;
  const fileOf = (name: string): string[] | string =>
    (working.templates.get(name) ?? base.templates.get(name))?.file ?? [];
  const paths =
    selection.kind === 'paths'
      ? selection.paths.map((given) => withinSite(builder.site, given))
      : selection.names.flatMap(fileOf);
  return overlaySources(base, working, paths);
}

/** Editors and shells give absolute paths, and sources are named relative to the site. */
function withinSite({ root, settings }: SiteConfig, given: string): string {
  const folder = [...settings['template.path'], root].find((each) => given.startsWith(each + path.sep));
  return folder === undefined ? given : path.relative(folder, given) || '.';
}
