import { SamovarError } from '@samovar/common';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createLoader } from './jiti';
import { findPackage } from './packages';
import type { ModuleReference } from './reference';

const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];
const JAVA_CLASS = /^([a-z_]\w*\.)*[A-Z]\w*$/;

/** The file that a reference names, without loading it. */
export function resolveModule(reference: ModuleReference): string {
  const file = findModule(reference.specifier, reference.origin.base);
  if (file) return file;
  throw new SamovarError(`cannot find the module "${reference.specifier}"`, {
    place: reference.origin,
    remedy: JAVA_CLASS.test(reference.text)
      ? 'A Java class cannot run here: port it to TypeScript and name it as ./file.ts#Export.'
      : `Give a path relative to ${reference.origin.base}, or install the npm package.`,
  });
}

/** A file relative to `base` (the extension may be left out), else an npm package's entry point. */
export function findModule(specifier: string, base: string): string | undefined {
  const named = path.resolve(base, specifier);
  const candidates = [
    named,
    named.replace(/\.([mc]?)js$/, '.$1ts'),
    ...EXTENSIONS.map((extension) => named + extension),
    ...EXTENSIONS.map((extension) => path.join(named, `index${extension}`)),
  ];
  return candidates.find(isFile) ?? findInPackages(specifier, base);
}

function findInPackages(specifier: string, base: string): string | undefined {
  try {
    const file = createRequire(path.join(base, 'index.js')).resolve(specifier);
    // Node's own modules resolve to their bare names.
    return path.isAbsolute(file) ? file : undefined;
  } catch {
    // `require` cannot see a package that exports only for `import`, or whose entry point is TypeScript.
    const packageName = /^(@[^/]+\/)?[^/.][^/]*/.exec(specifier)?.[0];
    if (!packageName || !findPackage(packageName, base)) return undefined;
    try {
      return createLoader(base).resolve(specifier);
    } catch {
      return undefined;
    }
  }
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
