import { SamovarError, type SourceLocation, messageOf } from '@samovar/common';
import { type ModuleExports, type ModuleReference, type SiteModules, exportOf } from '@samovar/config';
import type { CarriedApplications } from '@samovar/release';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { externalRequire } from './external-packages';
import { MappedScript } from './mapped-script';

type Importers = Record<string, () => Promise<ModuleExports>>;

/** What a bundle knows as `__samovar`. Stored releases use these names. */
interface BundleApi {
  /** The bundle adds a function for each module that the configuration names. */
  readonly modules: Importers;
  /** The `import.meta` of a file, as if the site were in this server's folder. */
  locate(file: string): { url: string; filename: string; dirname: string };
}

type Bundle = (require: NodeJS.Require, api: BundleApi) => Promise<void>;

/** The modules in a release's bundle. Each instance has its own copy of their state. */
export class BundledModules implements SiteModules {
  readonly files = [];
  private readonly importers: Importers = Object.create(null) as Importers;
  private readonly imported = new Map<string, Promise<ModuleExports>>();

  private constructor(private readonly script: MappedScript) {}

  /** Runs none of the site's modules yet. @throws SamovarError if an external package is missing */
  static async open(
    { code, sourceMap, external }: CarriedApplications,
    hash: string,
    root: string,
  ): Promise<BundledModules> {
    const require = externalRequire(external, root);
    const script = MappedScript.of(hash, sourceMap);
    const modules = new BundledModules(script);
    const source = `(async function (require, __samovar) { 'use strict';\n${code}\n})`;
    const bundle = runInThisContext(source, { filename: script.name, lineOffset: -1 }) as Bundle;
    await bundle(require, {
      modules: modules.importers,
      locate(file) {
        const filename = path.join(root, file);
        return { url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename) };
      },
    });
    return modules;
  }

  /** A carried configuration names each module as the bundle does, wherever it was written. */
  find(specifier: string): string | undefined {
    return specifier in this.importers ? specifier : undefined;
  }

  import(name: string): Promise<ModuleExports> {
    if (!this.imported.has(name)) this.imported.set(name, this.evaluate(name));
    return this.imported.get(name)!;
  }

  async load(reference: ModuleReference): Promise<unknown> {
    const { specifier, origin } = reference;
    if (this.find(specifier)) return exportOf(await this.import(specifier), reference);
    throw new SamovarError(`cannot find the module "${specifier}" in the release`, { place: origin });
  }

  placeOf(error: unknown): SourceLocation | undefined {
    return this.script.placeOf(error);
  }

  private async evaluate(name: string): Promise<ModuleExports> {
    try {
      return await this.importers[name]!();
    } catch (cause) {
      const problem = `cannot load this module: ${messageOf(cause).split('\n')[0]?.trim()}`;
      throw new SamovarError(problem, {
        place: this.placeOf(cause) ?? { file: path.posix.normalize(name) },
        cause,
      });
    }
  }
}
