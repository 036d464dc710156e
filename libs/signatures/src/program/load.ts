import { decodeText } from '@samovar/config';
import path from 'node:path';
import ts from 'typescript';
import { aliasesNear } from './aliases';
import type { Inputs } from './inputs';
import { SDK_ROOT, npmPackageOf } from './origins';

/** A module to read. An npm package's types may lie apart from its code, so its specifier is kept. */
export interface Entry {
  readonly file: string;
  readonly specifier: string;
  /** The folder that `specifier` starts from. */
  readonly base: string;
}

/** Whether it was named by a path, rather than as an npm package. */
export function isPath({ file, specifier, base }: Entry): boolean {
  return (
    /^\.{1,2}[\\/]/.test(specifier) ||
    file.startsWith(path.resolve(base, specifier).replace(/\.[mc]?js$/, ''))
  );
}

export interface LoadedModule {
  /** The file that its types were read from. */
  readonly file: string;
  /** The type of `import * as module`. */
  readonly values: ts.Type;
  /** The type of what CommonJS assigns to `module.exports`. */
  readonly assigned?: ts.Type;
  /** Values and types alike, with re-exports followed. */
  readonly exports: ReadonlyMap<string, ts.Symbol>;
}

export interface LoadedProgram {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** By `Entry.file`. */
  readonly modules: ReadonlyMap<string, LoadedModule>;
}

/**
 * A virtual module that imports every entry, so that the checker reconciles ES modules, CommonJS and
 * `export =`.
 */
const IMPORTER = path.join(__dirname, 'importer.ts').replaceAll('\\', '/');

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  allowJs: true,
  maxNodeModuleJsDepth: 1,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ['samovar-src', 'node'],
};

/** Node's types triple the time that a program takes to load, and few signatures need them. */
const WITHOUT_NODE: ts.CompilerOptions = { lib: ['lib.es2023.d.ts'], types: [], typeRoots: [] };
const WITH_NODE: ts.CompilerOptions = {
  lib: ['lib.esnext.d.ts'],
  types: ['node'],
  typeRoots: [path.resolve(require.resolve('@types/node/package.json'), '../..')],
};

export class ProgramLoader {
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();

  constructor(private readonly inputs: Inputs) {}

  load(entries: readonly Entry[], { nodeTypes }: { nodeTypes: boolean }): LoadedProgram {
    const options = { ...OPTIONS, ...(nodeTypes ? WITH_NODE : WITHOUT_NODE) };
    const text = entries.map((_, index) => `import * as m${index} from '${index}';`).join('');
    const importer = ts.createSourceFile(IMPORTER, text, ts.ScriptTarget.ES2023);
    this.parsed.set(IMPORTER, importer);
    const program = ts.createProgram([IMPORTER], options, this.createHost(entries, options));
    const checker = program.getTypeChecker();
    const imports = importer.statements.filter(ts.isImportDeclaration);
    const modules = entries.map((entry, index): [string, LoadedModule] => {
      const name = (imports[index]?.importClause?.namedBindings as ts.NamespaceImport).name;
      const module = checker.getSymbolAtLocation(imports[index]?.moduleSpecifier as ts.Expression);
      const assigned = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
      return [
        entry.file,
        {
          file: module?.declarations?.[0]?.getSourceFile().fileName ?? entry.file,
          values: checker.getTypeAtLocation(name),
          assigned: assigned && checker.getTypeOfSymbol(assigned),
          exports: exportsOf(module, checker),
        },
      ];
    });
    return { program, checker, modules: new Map(modules) };
  }

  private createHost(entries: readonly Entry[], options: ts.CompilerOptions): ts.CompilerHost {
    const host: ts.CompilerHost = {
      ...ts.createCompilerHost(options),
      getCurrentDirectory: () => __dirname,
      readFile: (file) => this.readText(file),
      fileExists: (file) => this.inputs.ask('kind', file) === 'file',
      directoryExists: (folder) => this.inputs.ask('kind', folder) === 'folder',
      realpath: (file) => this.inputs.ask('target', file) ?? file,
      getSourceFile: (file, settings) => this.parse(file, settings),
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text }) => ({
          resolvedModule:
            from === IMPORTER ? resolveEntry(entries[Number(text)] as Entry) : resolve(text, from),
        })),
    };

    const ownFiles = entries.map(({ file }) => file).filter((file) => !npmPackageOf(file));
    const aliases = aliasesNear(ownFiles, host);
    const resolveAlias = (specifier: string, from: string): ts.ResolvedModuleFull | undefined =>
      aliases
        .map((alias) => ts.resolveModuleName(specifier, from, { ...options, ...alias }, host).resolvedModule)
        .find(Boolean);

    const cache = ts.createModuleResolutionCache(__dirname, (file) => file, options);
    const resolve = (specifier: string, from: string): ts.ResolvedModuleFull | undefined =>
      specifier === 'samovar'
        ? (resolve('./src/index', path.join(SDK_ROOT, '_')) ??
          resolve('./dist/index', path.join(SDK_ROOT, '_')))
        : (resolveAlias(specifier, from) ??
          ts.resolveModuleName(specifier, from, options, host, cache).resolvedModule);
    const resolveEntry = (entry: Entry): ts.ResolvedModuleFull | undefined =>
      (isPath(entry) ? undefined : resolve(entry.specifier, path.join(entry.base, '_'))) ??
      resolve(entry.file, IMPORTER);
    return host;
  }

  private parse(
    file: string,
    settings: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    if (!this.parsed.has(file)) {
      const text = this.readText(file);
      this.parsed.set(file, text === undefined ? undefined : ts.createSourceFile(file, text, settings));
    }
    return this.parsed.get(file);
  }

  private readText(file: string): string | undefined {
    const bytes = this.inputs.read(file);
    return bytes && decodeText(bytes).text;
  }
}

export function exportsOf(module: ts.Symbol | undefined, checker: ts.TypeChecker): Map<string, ts.Symbol> {
  const exported = module ? checker.getExportsOfModule(module) : [];
  return new Map(
    exported.map((symbol) => [
      symbol.name,
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ]),
  );
}
