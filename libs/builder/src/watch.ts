import { type SiteConfig, isUrl } from '@samovar/config';
import { watch } from 'chokidar';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isWithin } from './disk/privacy';
import { assetLoaders } from './sources/loaders';
import { stateFolders } from './sources/source-reader';

/**
 * After `sources`, build again. After `data`, which is a file that an application may have read, or `site`,
 * load the configuration and the applications again first. Each kind includes those before it.
 */
const CHANGES = ['sources', 'data', 'site'] as const;
export type Change = (typeof CHANGES)[number];

export interface SiteWatcher {
  /** Resolves once no later change can be missed. */
  readonly ready: Promise<void>;
  close(): Promise<void>;
}

/**
 * Events are merged until this long passes without one, because a save causes several and a checkout
 * hundreds.
 */
const QUIET_MS = 40;

const CODE_OR_CONFIGURATION =
  /\.[mc]?[jt]s$|(^|[\\/])(package\.json|tsconfig[\w.-]*\.json|teaservlet\.\w+|web\.xml)$/i;

/** A database or a log is left out, since it is the application that writes those. */
const DATA = /\.(?:json[c5l]?|ya?ml|toml|ini|properties|xml|[ct]sv|txt|md|sql|graphql)$/i;

/** Reports changes to a site's local files. It is a prompt to look: a build decides what has changed. */
export function watchSite(
  { site, moduleFiles }: { readonly site: SiteConfig; readonly moduleFiles: readonly string[] },
  onChange: (change: Change) => void,
): SiteWatcher {
  const assetFolders = assetLoaders(site).map(({ folder }) => folder);
  const folders = [
    site.root,
    ...site.settings['template.path'].filter((root) => !isUrl(root)),
    ...assetFolders,
  ];
  const siteFiles = new Set([...site.files, ...moduleFiles]);
  const watched = [...new Set([...folders, ...siteFiles])].filter(existsSync);
  const state = stateFolders(site).filter((folder) => !isWithin(folder, site.root));

  const isIgnored = (file: string): boolean =>
    !watched.some((wanted) => isWithin(file, wanted)) &&
    (/^(\.(?!well-known$)|node_modules$)/.test(path.basename(file)) ||
      state.some((folder) => isWithin(folder, file)));
  const isStatic = (file: string): boolean =>
    assetFolders.some((folder) => isWithin(folder, file) && !isWithin(path.join(folder, 'WEB-INF'), file));
  const codeFolders = [path.join(site.root, 'WEB-INF'), ...moduleFiles.map((file) => path.dirname(file))];
  const isBesideCode = (file: string): boolean =>
    !isWithin(path.join(site.root, 'WEB-INF/messages'), file) &&
    codeFolders.some((folder) =>
      folder === site.root ? path.dirname(file) === folder : isWithin(folder, file),
    );
  const kindOf = (file: string): Change => {
    if (siteFiles.has(file)) return 'site';
    if (isStatic(file)) return 'sources';
    if (CODE_OR_CONFIGURATION.test(file)) return 'site';
    return DATA.test(file) && isBesideCode(file) ? 'data' : 'sources';
  };

  let pending: Change | undefined;
  let timer: NodeJS.Timeout | undefined;
  const notice = (change: Change): void => {
    if (!pending || CHANGES.indexOf(change) > CHANGES.indexOf(pending)) pending = change;
    clearTimeout(timer);
    timer = setTimeout(() => {
      const settled = pending as Change;
      pending = undefined;
      onChange(settled);
    }, QUIET_MS);
  };

  const watcher = watch(watched, { ignoreInitial: true, ignored: isIgnored });
  watcher.on('all', (_event, file) => notice(kindOf(file)));
  // A watch error triggers a build, which reports the file if it cannot be read either.
  watcher.on('error', () => notice('sources'));
  return {
    ready: new Promise((resolve) => watcher.once('ready', resolve)),
    close: () => {
      clearTimeout(timer);
      return watcher.close();
    },
  };
}
