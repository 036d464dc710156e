import * as sdk from '@samovar/sdk';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import type { EvalModuleOptions, Jiti } from 'jiti' with { 'resolution-mode': 'import' };
import { type SourceLocation, SamovarError, codeOf, messageOf } from '@samovar/common';
import { decodeText } from '../text/decode';
import { createLoader } from './jiti';
import type { ModuleReference } from './reference';
import { findModule, resolveModule } from './resolve';
import { type ModuleExports, type SiteModules, exportOf } from './site-modules';

/** jiti leaves JSON and CommonJS to Node, whose cache would hide an edit from the next loader. */
const nodeCache = createRequire(__filename).cache;
const heldByNode = new Set<string>();

/** Runs a site's TypeScript and JavaScript. One loader evaluates a module once; a new loader sees edits. */
export class ModuleLoader implements SiteModules {
  private readonly evaluated: NonNullable<EvalModuleOptions['cache']> = {};
  private readonly entries = new Map<string, Promise<ModuleExports>>();
  private last: Promise<unknown> = Promise.resolve();

  /** @param samovar What `import 'samovar'` gives, whether or not the package is installed beside the site. */
  constructor(private readonly samovar: object = sdk) {
    for (const file of heldByNode) delete nodeCache[file];
    heldByNode.clear();
  }

  get files(): string[] {
    const loaded = new Set([...this.entries.keys(), ...Object.keys(this.evaluated), ...heldByNode]);
    return [...loaded].filter((file) => !isInstalled(file));
  }

  find(specifier: string, base: string): string | undefined {
    return findModule(specifier, base);
  }

  async load(reference: ModuleReference): Promise<unknown> {
    return exportOf(await this.import(resolveModule(reference)), reference);
  }

  import(file: string): Promise<ModuleExports> {
    let entry = this.entries.get(file);
    if (!entry) {
      // Modules are evaluated one at a time. Otherwise one could see a shared import that is only half
      // evaluated.
      entry = this.last.then(() => this.evaluate(file));
      this.last = entry.catch(() => undefined);
      this.entries.set(file, entry);
    }
    return entry;
  }

  placeOf(error: unknown): SourceLocation | undefined {
    const files = this.files;
    for (const frame of String((error as Error | undefined)?.stack).split('\n')) {
      const file = files.find((candidate) => frame.includes(`${candidate}:`));
      const line = file && /:(\d+):\d+\)?\s*$/.exec(frame)?.[1];
      if (file && line) return { file, line: Number(line) };
    }
    return undefined;
  }

  private async evaluate(file: string): Promise<ModuleExports> {
    const imported = this.evaluated[file];
    if (imported?.loaded) return imported.exports as ModuleExports;

    const { jiti, remedy } = this.loaderFor(file);
    const before = new Set(Object.keys(nodeCache));
    try {
      return (await jiti.evalModule(decodeText(readFileSync(file)).text, {
        filename: file,
        cache: this.evaluated,
        async: true,
        forceTranspile: isInstalled(file) ? undefined : true,
      })) as ModuleExports;
    } catch (cause) {
      const problem = `cannot load this module: ${messageOf(cause).split('\n')[0]?.trim()}`;
      throw new SamovarError(problem, {
        place: this.placeOf(cause) ?? { file },
        remedy: codeOf(cause) === 'MODULE_NOT_FOUND' ? remedy : undefined,
        cause,
      });
    } finally {
      for (const loaded of Object.keys(nodeCache)) {
        if (!before.has(loaded) && !isInstalled(loaded)) heldByNode.add(loaded);
      }
    }
  }

  /** Returns the loader for a file, with the advice to give if one of its imports is not found. */
  private loaderFor(file: string): { jiti: Jiti; remedy?: string } {
    const folder = path.dirname(file);
    const options = { moduleCache: false, fsCache: cacheFolder(), virtualModules: { samovar: this.samovar } };
    try {
      return { jiti: createLoader(folder, { ...options, tsconfigPaths: !isInstalled(file) && folder }) };
    } catch (error) {
      // A tsconfig.json often extends a package that is installed only for development, and has no aliases.
      const remedy = `If that is an alias, mend tsconfig.json, which could not be read: ${messageOf(error)}`;
      return { jiti: createLoader(folder, options), remedy };
    }
  }
}

/** In a package, or part of Samovar itself when that runs from a checkout. */
function isInstalled(file: string): boolean {
  return /[\\/](node_modules|(apps|libs)[\\/][^\\/]+[\\/]dist)[\\/]/.test(file);
}

/** jiti's own choice is the shared temporary folder, where another user could plant code. */
function cacheFolder(): string {
  return path.join(process.env['XDG_CACHE_HOME'] || path.join(os.homedir(), '.cache'), 'samovar', 'modules');
}
