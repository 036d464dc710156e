import type { AssetEntry, Manifest } from './manifest/manifest';

const DIGITS = 16;
const HASH_IN_NAME = new RegExp(`\\.[0-9a-f]{${DIGITS}}(?=(?:\\.[^./]+)?$)`);

/**
 * Gives the address that names one version of a static file: `/css/site.0123456789abcdef.css`. The folder
 * stays, so that relative URLs within the file keep working. Pages that visitors hold have these addresses,
 * so the form never changes.
 */
export function hashedAddressOf(path: string, hash: string): string {
  return path.replace(/(?:\.[^./]+)?$/, (ending) => `.${hash.slice(0, DIGITS)}${ending}`);
}

/** Gives the path of the file that a hashed address is for, or null if it does not have that form. */
export function plainAddressOf(address: string): string | null {
  return HASH_IN_NAME.test(address) ? address.replace(HASH_IN_NAME, '') : null;
}

/** Gives the static file that a hashed address names, if the release has that version of it. */
export function assetAtHashedAddress({ assets }: Manifest, address: string): AssetEntry | undefined {
  const path = plainAddressOf(address);
  if (path === null) return undefined;
  const entry = assets.get(path);
  return entry && hashedAddressOf(path, entry.hash) === address ? entry : undefined;
}

/** Splits what a template gives to `asset`, such as `icons.svg#cup`, into a file's path and the rest. */
export function splitAssetPath(written: string): [path: string, rest: string] {
  const end = written.search(/[?#]|$/);
  return [written.slice(0, end).replace(/^\/*/, '/'), written.slice(end)];
}

/**
 * Whether visitors may still be given a release's static files once another has replaced it. One that carries its
 * applications also carries `assets.keepRemoved`, of which only the process that runs them knows the value.
 * @param keptMillis this server's own `assets.keepRemoved`
 */
export function keepsRetiredAssets(
  { requires, applications }: Pick<Manifest, 'requires' | 'applications'>,
  keptMillis: number,
): boolean {
  return (
    keptMillis > 0 ||
    applications !== undefined ||
    requires.some((line) => line.endsWith(' from builtin:AssetFunctions'))
  );
}
