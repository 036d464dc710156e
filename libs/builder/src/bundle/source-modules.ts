import type { Warning } from '@samovar/common';
import { decodeText, portablePath } from '@samovar/config';
import { type Loader, type OnLoadResult, type Plugin, type TransformFailure, transform } from 'esbuild';
import path from 'node:path';
import type { BundleInputs } from './inputs';
import { isInPackage, packageNameOf } from './packages';

/** A module that asks where it lies gets a variable of its own, which the host fills in. */
const LOCATION = '__samovarLocation';
export const LOCATION_NAMES = {
  'import.meta': LOCATION,
  __dirname: `${LOCATION}.dirname`,
  __filename: `${LOCATION}.filename`,
};
const ASKS_LOCATION = /\bimport\.meta\b|\b__(?:dir|file)name\b/;

/** The loader runs every site's TypeScript in this way, and takes only aliases from a `tsconfig.json`. */
const COMPILER_OPTIONS = { experimentalDecorators: true, useDefineForClassFields: true };

/** Reads every module through `inputs`, and treats it as the loader does when there is no bundle. */
export function sourceModules(root: string, inputs: BundleInputs): Plugin {
  const load = async (file: string): Promise<OnLoadResult | undefined> => {
    const bytes = inputs.read(file);
    if (!bytes) return undefined;
    if (!isInPackage(file)) inputs.noteResolution(path.dirname(file));
    // A checkout on Windows has other line ends, and must give the same release.
    const text = decodeText(bytes).text.replaceAll('\r\n', '\n');
    if (file.endsWith('.json')) return { contents: text, loader: 'json' };

    const loader: Loader = /ts$/.test(file) ? 'ts' : 'js';
    const code = loader === 'ts' ? await transpile(text, file) : withoutSourceMap(text);
    if (!ASKS_LOCATION.test(code)) return { contents: code, loader };
    // A function declaration is hoisted, but a variable is not, so this must come first. It adds no line.
    const location = `var ${LOCATION} = /* @__PURE__ */ __samovar.locate(${JSON.stringify(portablePath(file, root))});`;
    return { contents: location + code.replace(/^#!/, '//'), loader };
  };
  return {
    name: 'source-modules',
    setup(build) {
      build.onLoad({ filter: /\.([mc]?[jt]s|json)$/, namespace: 'file' }, ({ path: file }) =>
        load(file).catch((failure: unknown) => ({ errors: errorsOf(failure, file) })),
      );
    },
  };
}

/** The banner is an empty first line, on which a location can be put without moving any column. */
async function transpile(text: string, file: string): Promise<string> {
  const { code } = await transform(text, {
    loader: 'ts',
    target: 'node20.19',
    keepNames: true,
    tsconfigRaw: { compilerOptions: COMPILER_OPTIONS },
    banner: ' ',
    sourcefile: path.basename(file),
    sourcemap: 'inline',
  });
  return code;
}

/** A package's own map names files on its author's machine, and need not have been published. */
function withoutSourceMap(code: string): string {
  return code.replace(/^\/\/[#@] sourceMappingURL=\S+\s*$(?![^])/m, '');
}

function errorsOf(failure: unknown, file: string): OnLoadResult['errors'] {
  const { errors } = failure as Partial<TransformFailure>;
  if (!errors) throw failure;
  return errors.map(({ text, location }) => ({ text, location: { ...location, file } }));
}

/** Warns once of each file of the site, and each package, that still asks where it lies once it is bundled. */
export function findLocationUses(code: string): Warning[] {
  const files = [...code.matchAll(/__samovar\.locate\((".*?")\)/g)].map(
    ([, file]) => JSON.parse(file!) as string,
  );
  const problem = 'uses __dirname or import.meta, but an edge does not have the files beside it';
  return [...new Set(files.map((file) => packageNameOf(file) ?? file))].map((name) => ({
    message: files.includes(name)
      ? `${name} ${problem}. Import such a file, or read it with request.getReleaseFiles()`
      : `the package ${name} ${problem}. If it needs them, name it in release.external`,
  }));
}
