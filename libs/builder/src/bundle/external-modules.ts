import type { Plugin } from 'esbuild';
import { isBuiltin } from 'node:module';

/** These namespaces hold the modules that stand in for external ones. */
const REQUIRED = 'required';
const IMPORTED = 'imported';

/**
 * Leaves Node's modules, `samovar` and some packages to the host's `require`. A function's body can have no
 * `import`, so each import of one leads to a small module that requires it.
 * @param packages those of `release.external`
 * @param absent names that packages require, and that are not installed
 */
export function externalModules(packages: readonly string[], absent: readonly string[]): Plugin {
  const isExternalPackage = (specifier: string): boolean =>
    absent.includes(specifier) || packages.some((name) => `${specifier}/`.startsWith(`${name}/`));
  return {
    name: 'external-modules',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, namespace }) => {
        const isPackage = isExternalPackage(path);
        if (!isPackage && !isBuiltin(path) && path !== 'samovar') return undefined;
        if (kind === 'require-call' || kind === 'require-resolve') return { path, external: true };
        return { path, namespace: isPackage && namespace !== IMPORTED ? IMPORTED : REQUIRED };
      });
      build.onLoad({ filter: /^/, namespace: REQUIRED }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
      // A package may be an ES module, whose default export esbuild would take to be the whole module.
      build.onLoad({ filter: /^/, namespace: IMPORTED }, ({ path }) => ({
        contents: `export * from ${JSON.stringify(path)};
          const exported = require(${JSON.stringify(path)});
          export default exported?.__esModule ? exported.default : exported;`,
      }));
    },
  };
}
