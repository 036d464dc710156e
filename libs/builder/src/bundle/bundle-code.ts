import { SamovarError, type SourceLocation, type Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { CarriedApplications } from '@samovar/release';
import { type BuildFailure, type BuildOptions, type BuildResult, type Message, build } from 'esbuild';
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { externalModules } from './external-modules';
import type { BundleInputs } from './inputs';
import { isInPackage, listPackages } from './packages';
import { portableCode, portableSourceMap } from './portable-output';
import { LOCATION_NAMES, findLocationUses, sourceModules } from './source-modules';

type Output = BuildResult<{ write: false; metafile: true }>;
type BundledCode = Pick<CarriedApplications, 'code' | 'sourceMap' | 'packages'> & { warnings: Warning[] };

/**
 * The output is an ES module with no imports or exports. A host can therefore run it as the body of an
 * asynchronous function, which allows a top-level `await` and, unlike a module, can leave memory again.
 */
const OPTIONS = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // Node does not know the `module` condition, which esbuild would add.
  conditions: [],
  // An `import()` of a computed name then uses the host's `require`.
  supported: { 'dynamic-import': false },
  define: LOCATION_NAMES,
  keepNames: true,
  charset: 'utf8',
  sourcemap: 'external',
  outfile: 'applications.js',
  write: false,
  metafile: true,
  logLevel: 'silent',
  logOverride: { 'unsupported-require-call': 'warning', 'unsupported-dynamic-import': 'warning' },
} satisfies BuildOptions;

/**
 * Bundles all the entries together, so that a module which two of them import has one state.
 * @param entries files, by the names under which a host asks for them
 * @throws SamovarError
 */
export async function bundleCode(
  site: SiteConfig,
  entries: ReadonlyMap<string, string>,
  inputs: BundleInputs,
): Promise<BundledCode> {
  const root = realpathSync(site.root);
  const contents = [...entries]
    .map(
      ([name, file]) => `__samovar.modules[${JSON.stringify(name)}] = () => import(${JSON.stringify(file)});`,
    )
    .join('\n');
  const run = (absent: readonly string[]): Promise<Output> =>
    build({
      ...OPTIONS,
      absWorkingDir: root,
      stdin: { contents, resolveDir: root },
      plugins: [externalModules(site.settings['release.external'], absent), sourceModules(root, inputs)],
    });

  const output = await run([])
    .catch((failure: unknown) => run(optionalImportsOf(failure)))
    .catch((failure: unknown) => Promise.reject(explain(failure, root)));
  const textOf = (ending: string): string =>
    output.outputFiles.find((file) => file.path.endsWith(ending))!.text;
  const files = Object.keys(output.metafile.inputs);
  const code = portableCode(textOf('.js'), files, root);
  const packages = listPackages(
    files.map((file) => path.resolve(root, file)),
    inputs,
  );
  const computed = output.warnings.filter(({ id }) => id in OPTIONS.logOverride);
  return {
    code,
    sourceMap: portableSourceMap(textOf('.map'), root),
    packages,
    warnings: [
      ...computed.map((message) => warnOfComputedName(message, root)),
      ...findLocationUses(code),
      ...warnOfMetadata(packages),
    ],
  };
}

/**
 * Packages require drivers that may never be installed, on paths that may never run. If that is all that failed,
 * these are the names, which are left to fail at run time as they do without a bundle.
 */
function optionalImportsOf(failure: unknown): string[] {
  const { errors } = failure as Partial<BuildFailure>;
  if (!errors) throw failure;
  return errors.map(({ text, location }) => {
    const name = /^Could not resolve "([^."][^"]*)"$/.exec(text)?.[1];
    if (name && location && isInPackage(location.file) && /\b(require|import)\(/.test(location.lineText))
      return name;
    throw failure;
  });
}

function explain(failure: unknown, root: string): unknown {
  const { errors } = failure as Partial<BuildFailure>;
  if (!errors) return failure;
  const first = errors.find(({ location }) => location && !isInPackage(location.file)) ?? errors[0]!;
  const others = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
  const isOfPackage =
    isInPackage(first.location?.file ?? '') || /^Could not resolve "[^.]|"\.node"/.test(first.text);
  return new SamovarError(`cannot bundle the applications: ${first.text}${others}`, {
    place: placeOf(first, root),
    remedy: isOfPackage
      ? 'Install the package here or, if it is native, name it in release.external and install it on the edges.'
      : undefined,
  });
}

function warnOfComputedName(message: Message, root: string): Warning {
  return {
    message:
      "this module's name is computed, so the module is not in the release, and must be installed on the edges",
    place: placeOf(message, root),
  };
}

function warnOfMetadata(packages: readonly string[]): Warning[] {
  if (!packages.some((label) => label.startsWith('reflect-metadata@'))) return [];
  return [
    {
      message:
        'the applications use reflect-metadata, but a bundle has no design:type metadata, so give decorators their types explicitly',
    },
  ];
}

function placeOf({ location }: Message, root: string): SourceLocation | undefined {
  return location ? { file: path.resolve(root, location.file), line: location.line } : undefined;
}
