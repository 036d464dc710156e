import type { DeclarationLocation } from '@samovar/runtime';
import path from 'node:path';

/**
 * Where a file comes from. `own` types are declared in full; `package` and `platform` (JavaScript's and
 * Node's) types only to a limited depth.
 */
export type Origin = 'own' | 'samovar' | 'package' | 'platform';

const PLATFORM_PACKAGES = new Set(['typescript', '@types/node', 'undici-types']);
const KEYWORD =
  /^(and|as|break|call|continue|define|else|false|foreach|if|import|in|isa|not|null|or|reverse|template|true)$/;

/** The folder of the running `samovar` types, which stand in for whichever copy a site has or lacks. */
export const SDK_ROOT = path.resolve(require.resolve('@samovar/sdk'), '../..');

export class Origins {
  private readonly ownPackages: ReadonlySet<string | undefined>;

  /**
   * @param entryFiles a package that holds one of these counts as the site's own
   * @param root the site's folder, which built-ins have none of
   */
  constructor(
    entryFiles: readonly string[],
    private readonly root?: string,
  ) {
    this.ownPackages = new Set([undefined, ...entryFiles.map(npmPackageOf)]);
  }

  of(file: string): Origin {
    if (path.resolve(file).startsWith(SDK_ROOT + path.sep)) return 'samovar';
    const npmPackage = npmPackageOf(file);
    if (this.ownPackages.has(npmPackage)) return 'own';
    return PLATFORM_PACKAGES.has(npmPackage as string) ? 'platform' : 'package';
  }

  /** A place as declarations record it, which is the same on every machine that has the site. */
  locate(place: DeclarationLocation | undefined): DeclarationLocation | undefined {
    if (!place || this.root === undefined || !['own', 'package'].includes(this.of(place.file)))
      return undefined;
    return { ...place, file: path.relative(this.root, place.file).replaceAll(path.sep, '/') };
  }

  /** The Tea package of the types in a file. */
  teaPackageOf(file: string): string {
    switch (this.of(file)) {
      case 'samovar':
        return 'samovar.sdk';
      case 'platform':
        return npmPackageOf(file) === 'typescript' ? 'js' : 'node';
      default:
        return teaPackageOf(file);
    }
  }
}

/**
 * The Tea package of a file: `league` for `league.ts`. An npm package's `index` file takes the package's
 * name instead.
 */
export function teaPackageOf(file: string): string {
  const name = path.basename(file).replace(/(\.d)?\.([mc]?[jt]sx?|json)$/, '');
  return toPackageName(name === 'index' ? (npmPackageOf(file) ?? name) : name);
}

/** `acme.price_list` for `@acme/price-list`. */
export function toPackageName(name: string): string {
  return name
    .replace(/^@(types\/)?/, '')
    .split(/[./]/)
    .map(toIdentifier)
    .join('.');
}

export function npmPackageOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(file)?.[1]?.replace('\\', '/');
}

export function isIdentifier(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_$]*$/u.test(name);
}

/** The nearest name that a template can write. */
export function toIdentifier(text: string): string {
  const name = text.replace(/[^\p{L}\p{N}_$]/gu, '_');
  if (KEYWORD.test(name)) return `${name}_`;
  return isIdentifier(name) ? name : `_${name}`;
}
