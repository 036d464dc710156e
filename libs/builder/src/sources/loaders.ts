import { SamovarError } from '@samovar/common';
import { type SiteConfig, isUrl, maskUrl } from '@samovar/config';
import { contentType } from 'mime-types';
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';

/** A folder of static files, or one file in it. */
export interface AssetLoader {
  readonly folder: string;
  /** Begins and ends with `/`. */
  readonly basePath: string;
  /** Undefined for a file of the folder that this loader does not serve. */
  contentTypeOf(name: string): string | undefined;
}

/** What TeaServlet serves unless told of more. A loader's folder may hold anything, so the list is short. */
const COMMON_TYPES = new Map([
  ['png', 'image/png'],
  ['gif', 'image/gif'],
  ['jpg', 'image/jpeg'],
  ['js', 'text/javascript'],
  ['css', 'text/css'],
]);

/** In the order that they are tried: the named loaders, the unnamed one, and `public/`. */
export function assetLoaders({ root, settings }: SiteConfig): AssetLoader[] {
  const configured = settings['assets.mimeTypes.*'];
  const shared = new Map([...COMMON_TYPES, ...configured]);

  const named = [...settings['assets.loaders.*.path']].flatMap(([name, folders]) =>
    loadersOf(folders, settings['assets.loaders.*.basePath'].get(name), (extension) => {
      const inherits = settings['assets.loaders.*.mimeTypes.inherit'].get(name) !== false;
      const own = settings['assets.loaders.*.mimeTypes.*'].get(`${name}.${extension}`);
      return own ?? (inherits ? shared.get(extension) : undefined);
    }),
  );
  return [
    ...named,
    ...loadersOf(settings['assets.path'], settings['assets.basePath'], (extension) => shared.get(extension)),
    ...loadersOf(
      [path.join(root, 'public')].filter(existsSync),
      '/',
      (extension) => configured.get(extension) ?? (contentType(extension) || 'application/octet-stream'),
    ),
  ];
}

function loadersOf(
  locations: readonly string[],
  basePath: string | undefined,
  typeOfExtension: (extension: string) => string | undefined,
): AssetLoader[] {
  const remote = locations.find(isUrl);
  if (remote) {
    throw new SamovarError(`static files cannot come from ${maskUrl(remote)}: they travel in the release`, {
      remedy: 'Copy them to a folder, or link to them where they are.',
    });
  }
  return locations.map((location) => {
    const isFile = statSync(location, { throwIfNoEntry: false })?.isFile();
    const serves = (name: string): boolean => !isFile || name === path.basename(location).normalize();
    return {
      folder: isFile ? path.dirname(location) : location,
      basePath: path.posix.join('/', basePath ?? '', '/'),
      contentTypeOf: (name) => (serves(name) ? typeOfExtension(path.extname(name).slice(1)) : undefined),
    };
  });
}
