import { SamovarError } from '@samovar/common';
import { findModule, findPackage } from '@samovar/config';
import * as sdk from '@samovar/sdk';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';

/**
 * Makes the `require` of a bundle, which gives what the bundle does not hold: Node's modules, `samovar`, and the
 * packages that are installed in `root`.
 * @throws SamovarError if one of `external` is not installed
 */
export function externalRequire(external: readonly string[], root: string): NodeJS.Require {
  // Node looks upwards from here, and so finds both `WEB-INF/node_modules` and `node_modules`.
  const base = path.join(root, 'WEB-INF');
  const missing = external.filter((name) => !findPackage(name, base) && !findModule(name, base));
  if (missing.length > 0) {
    const packages = missing.length === 1 ? 'package' : 'packages';
    throw new SamovarError(
      `it needs the ${packages} ${missing.join(', ')} of release.external, which this server lacks`,
      {
        remedy: `Run "npm install ${missing.join(' ')}" in ${root}.`,
      },
    );
  }

  const installed = createRequire(path.join(base, 'index.js'));
  const require = (specifier: string): unknown => {
    if (specifier === 'samovar') return sdk;
    if (isBuiltin(specifier)) return installed(specifier);
    // This also finds a package that exports only for `import`.
    const file = findModule(specifier, base);
    if (file) return installed(file);
    const message = `Cannot find module '${specifier}': it is neither in the release nor installed on this server`;
    throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
  };
  return Object.assign(require, installed);
}
