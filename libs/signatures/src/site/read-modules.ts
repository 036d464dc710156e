import { SamovarError, type Warning } from '@samovar/common';
import ts from 'typescript';
import { readForwards } from '../forwards/read-forwards';
import type { Inputs } from '../program/inputs';
import { type LoadedProgram, ProgramLoader, exportsOf } from '../program/load';
import { Origins, npmPackageOf, teaPackageOf } from '../program/origins';
import { TypeReader } from '../types/reader';
import { placeAt } from '../types/symbols';
import { ContextReader } from './contexts';
import type { Reading, Request } from './request';
import { readStatics } from './statics';

/** Abandons a reading without Node's types, for want of which a type may have come out as `any`. */
class NeedsNodeTypes extends Error {}

/** Reads a site's contexts and imported modules with the TypeScript checker. */
export function readModules(request: Request, inputs: Inputs): Reading {
  const loader = new ProgramLoader(inputs);
  const load = (imports: Request['imports'], nodeTypes: boolean): LoadedProgram =>
    loader.load(
      [...request.contexts, ...imports].flatMap(({ module }) => module ?? []),
      { nodeTypes },
    );
  let { imports } = request;
  try {
    const loaded = load(imports, false);
    imports = withReachedModules(request, filesOf(loaded));
    if (imports.every((entry, index) => entry === request.imports[index])) {
      return readProgram(request, loaded, () => {
        throw new NeedsNodeTypes();
      });
    }
  } catch (error) {
    if (!(error instanceof NeedsNodeTypes)) throw error;
  }
  return readProgram({ ...request, imports }, load(imports, true));
}

/** An import may name the package of a module that is only reached from another. */
function withReachedModules({ imports, root }: Request, files: readonly string[]): Request['imports'] {
  return imports.map((entry) => {
    const file = entry.module ? undefined : files.find((reached) => teaPackageOf(reached) === entry.name);
    return file ? { ...entry, module: { file, specifier: file, base: root } } : entry;
  });
}

function entryFilesOf({ modules }: LoadedProgram): string[] {
  return [...modules.values()].map(({ file }) => file);
}

function ownFilesOf(loaded: LoadedProgram): ts.SourceFile[] {
  const { program } = loaded;
  const entryFiles = entryFilesOf(loaded);
  const origins = new Origins(entryFiles);
  return program
    .getSourceFiles()
    .filter(({ fileName }) => fileName !== program.getRootFileNames()[0] && origins.of(fileName) === 'own')
    .filter(({ fileName }) => !npmPackageOf(fileName) || entryFiles.includes(fileName));
}

function filesOf(loaded: LoadedProgram): string[] {
  return [...new Set([...loaded.modules.keys(), ...ownFilesOf(loaded).map(({ fileName }) => fileName)])];
}

function readProgram(request: Request, loaded: LoadedProgram, onAny?: () => void): Reading {
  const { program, checker, modules } = loaded;
  const origins = new Origins(entryFilesOf(loaded), request.root);
  const ownFiles = ownFilesOf(loaded);
  ownFiles.forEach((file) => refuseSyntaxErrors(program, file));

  const reader = new TypeReader(checker, origins, false, onAny);
  const contextReader = new ContextReader(loaded, reader);
  const contexts = request.contexts.flatMap((context) => contextReader.read(context) ?? []);
  const statics = readStatics(request, loaded, reader, contextReader.classes);
  const warnings: Warning[] = [...contextReader.warnings, ...reader.drain()];

  // Subclasses matter to `isa` though no signature names them. Most other exports never meet a
  // template, so what Tea cannot express in them goes unreported.
  const exported = [
    ...[...modules.values()].map((module) => module.exports),
    ...ownFiles.map((file) => exportsOf(checker.getSymbolAtLocation(file), checker)),
  ];
  for (const symbol of exported.flatMap((symbols) => [...symbols.values()])) {
    if (!contextReader.classes.has(symbol)) reader.include(symbol);
  }

  const { types, aliases, warnings: tooLarge } = reader.finish();
  return {
    contexts,
    types: [...types, ...statics],
    aliases,
    // These are read last, because the order in which the checker meets types decides their names.
    forwards: readForwards(ownFiles, checker, origins),
    imports: request.imports.map(({ name, module }) => {
      const file = module && modules.get(module.file)?.file;
      return file ? teaPackageOf(file) : name;
    }),
    warnings: [...warnings, ...tooLarge],
    files: filesOf(loaded),
  };
}

function refuseSyntaxErrors(program: ts.Program, file: ts.SourceFile): void {
  const [error] = program.getSyntacticDiagnostics(file);
  if (!error) return;
  throw new SamovarError(ts.flattenDiagnosticMessageText(error.messageText, ' '), {
    place: placeAt(file, error.start),
  });
}
