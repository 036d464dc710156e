import type { Warning } from '@samovar/common';
import path from 'node:path';
import type { Library } from './loading/locations';
import type { ModuleReference } from './modules/reference';
import type { Properties } from './property';
import type { Settings } from './schema/settings';

/** An application, a plugin or a template source. */
export interface ComponentConfig {
  readonly name: string;
  readonly class: ModuleReference;
  /** Its `init.*` keys, without that prefix. */
  readonly init: Properties;
  /** Its `init.contextClass`. */
  readonly contextClass?: ModuleReference;
}

/** What comes from outside the site. */
export interface LoadOptions {
  /** As `--set`: wins over files, and is a substitution variable too. */
  readonly set?: Readonly<Record<string, string>>;
  /** Keys given by flags of their own, which win over `set`. */
  readonly flags?: Readonly<Record<string, { readonly flag: string; readonly value: string }>>;
  /** The site is only built here, so under `release.applications` the edges' variables may be unset. */
  readonly isBuildOnly?: boolean;
  /** Leaves out what factories would add, so that no code of the site is run. */
  readonly skipsFactories?: boolean;
  /** By default the process's. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** A site's whole configuration. It is plain data, so structured clone can carry it to a worker. */
export interface SiteConfig {
  /** The site's folder, absolute. */
  readonly root: string;
  /** The command was given no site, and `root` is only the working folder. */
  readonly hasNoFolder?: true;
  /** Every declared key, parsed, with defaults applied. */
  readonly settings: Settings;
  /** Every key that was given, ours or not, as text with its origin. */
  readonly properties: Properties;
  /** The keys that files gave, as they were written: before substitution, and whatever overrides them. */
  readonly written: Properties;
  /** In order: the site's, then its libraries'. */
  readonly applications: readonly ComponentConfig[];
  readonly plugins: readonly ComponentConfig[];
  readonly templateSources: readonly ComponentConfig[];
  readonly libraries: readonly Library[];
  /** The local files that the configuration was read from. */
  readonly files: readonly string[];
  readonly warnings: readonly Warning[];
  /** `loadSite(site.root, site.options)` reads the site again. */
  readonly options: LoadOptions;
}

/** Where a site's state and caches are kept. */
export function dataFolder({ root, settings }: SiteConfig): string {
  return settings['server.data'] ?? path.join(root, '.samovar');
}
