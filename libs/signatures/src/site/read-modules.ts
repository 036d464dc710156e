import { SamovarError, type Warning } from '@samovar/common';
import ts from 'typescript';
import type { Inputs } from '../program/inputs';
import { type LoadedProgram, ProgramLoader, exportsOf } from '../program/load';
import { Origins, npmPackageOf, teaPackageOf } from '../program/origins';
import { TypeReader } from '../types/reader';
import { placeAt } from '../types/symbols';
import { ContextReader } from './contexts';
import type { Reading, Request } from './request';
import { readStatics } from './statics';

/** Reads a site's contexts and imported modules with the TypeScript checker. */
export function readModules(request: Request, inputs: Inputs): Reading {
  const loader = new ProgramLoader(inputs);
  const read = (imports: Request['imports'], nodeTypes: boolean): Attempt => {
    const entries = [...request.contexts, ...imports].flatMap(({ module }) => module ?? []);
    return readProgram({ ...request, imports }, loader.load(entries, { nodeTypes }));
  };
  const { reading, incomplete } = read(request.imports, false);

  // An import may name the package of a module that is only reached from another.
  const imports = request.imports.map((entry) => {
    const file = entry.module
      ? undefined
      : reading.files.find((reached) => teaPackageOf(reached) === entry.name);
    return file ? { ...entry, module: { file, specifier: file, base: request.root } } : entry;
  });
  const settled = !incomplete && imports.every((entry, index) => entry === request.imports[index]);
  return settled ? reading : read(imports, true).reading;
}

interface Attempt {
  readonly reading: Reading;
  /** Some type came out as `any`, perhaps for want of Node's types. */
  readonly incomplete: boolean;
}

function readProgram(request: Request, loaded: LoadedProgram): Attempt {
  const { program, checker, modules } = loaded;
  const entryFiles = [...modules.values()].map(({ file }) => file);
  const origins = new Origins(entryFiles);
  const ownFiles = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName !== program.getRootFileNames()[0] && origins.of(fileName) === 'own')
    .filter(({ fileName }) => !npmPackageOf(fileName) || entryFiles.includes(fileName));
  ownFiles.forEach((file) => refuseSyntaxErrors(program, file));

  const reader = new TypeReader(checker, origins, false);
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

  const reading = {
    contexts,
    types: [...reader.types(), ...statics],
    imports: request.imports.map(({ name, module }) => {
      const file = module && modules.get(module.file)?.file;
      return file ? teaPackageOf(file) : name;
    }),
    warnings,
    files: [...new Set([...modules.keys(), ...ownFiles.map(({ fileName }) => fileName)])],
  };
  return { reading, incomplete: reader.sawAny };
}

function refuseSyntaxErrors(program: ts.Program, file: ts.SourceFile): void {
  const [error] = program.getSyntacticDiagnostics(file);
  if (!error) return;
  throw new SamovarError(ts.flattenDiagnosticMessageText(error.messageText, ' '), {
    place: placeAt(file, error.start),
  });
}
