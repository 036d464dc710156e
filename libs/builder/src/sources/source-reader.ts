import type { Diagnostic } from '@samovar/compiler';
import { ModuleLoader, type SiteConfig, dataFolder, isUrl } from '@samovar/config';
import { realpathSync } from 'node:fs';
import { FileCache } from '../disk/file-cache';
import { ifPresent } from '../disk/errors';
import { checkoutLockOf } from '../disk/git';
import { CodedRoot } from '../roots/coded-root';
import { FolderRoot } from '../roots/folder-root';
import { RemoteRoot } from '../roots/remote-root';
import type { TemplateRoot } from '../roots/root';
import { readMessageFiles } from './message-files';
import { type Sources, reportTo, sortedByKey } from './sources';
import { StaticFileReader } from './static-files';
import type { Reader } from './steady-reader';
import { TemplateReader } from './templates';

/** Takes snapshots of a site's sources. It is meant to be kept: the later ones are much cheaper. */
export class SourceReader implements Reader {
  private readonly contents = new FileCache();
  private readonly roots: readonly TemplateRoot[];
  private readonly templates: TemplateReader;
  private readonly staticFiles: StaticFileReader;

  /** @param moduleFiles the applications' code, which is never served, wherever it lies */
  constructor(
    private readonly site: SiteConfig,
    moduleFiles: readonly string[],
  ) {
    const { settings } = site;
    const state = stateFolders(site);
    const modules = new ModuleLoader();
    this.roots = [
      ...settings['template.path'].map((location) =>
        isUrl(location)
          ? new RemoteRoot(location, settings['template.server.timeout'])
          : new FolderRoot(location, this.contents, () => realPaths(state)),
      ),
      ...site.templateSources.map((config) => new CodedRoot(config, modules)),
    ];
    this.templates = new TemplateReader(this.roots, settings);
    this.staticFiles = new StaticFileReader(site, this.contents, () =>
      realPaths([...state, ...site.files, ...moduleFiles]),
    );
  }

  get lastChange(): number {
    return this.contents.lastChange;
  }

  checkoutLock(): string | undefined {
    const folders = [this.site.root, ...this.site.settings['template.path'].filter((root) => !isUrl(root))];
    return realPaths([...new Set(folders)])
      .map(checkoutLockOf)
      .find(Boolean);
  }

  async read(isRereading = false): Promise<Sources> {
    const diagnostics: Diagnostic[] = [];
    const report = reportTo(diagnostics);
    this.contents.nextRound();
    const templates = await this.templates.read(report, isRereading);
    const assets = this.staticFiles.assets(report);
    const files = sortedByKey([
      ...this.staticFiles.readable(report),
      ...readMessageFiles(this.site, this.contents, report),
    ]);
    return { templates, assets, files, diagnostics };
  }

  async close(): Promise<void> {
    for (const root of this.roots) await root.close?.();
  }
}

/** Where Samovar itself writes. They may lie inside the site, but are no part of it. */
export function stateFolders(site: SiteConfig): string[] {
  return [dataFolder(site), site.settings['template.classes']].filter((folder) => folder !== undefined);
}

function realPaths(files: readonly string[]): string[] {
  return files.flatMap((file) => ifPresent(file, () => realpathSync(file)) ?? []);
}
