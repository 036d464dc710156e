import type { TypeDeclaration } from '@samovar/runtime';
import path from 'node:path';
import ts from 'typescript';
import { type Entry, type LoadedModule, type LoadedProgram, isPath } from '../program/load';
import { teaPackageOf, toPackageName } from '../program/origins';
import type { TypeReader } from '../types/reader';
import type { Request } from './request';

/**
 * What templates may call in the modules of `template.imports`: the static members of their classes,
 * and their functions and constants as statics of a type that is named after the module.
 */
export function readStatics(
  request: Request,
  { checker, modules }: LoadedProgram,
  reader: TypeReader,
  contextClasses: ReadonlySet<ts.Symbol | undefined>,
): TypeDeclaration[] {
  const entries = new Map(
    request.imports.flatMap(({ module }) => (module ? [[module.file, module] as const] : [])),
  );
  return [...entries.values()].flatMap((entry) => {
    const module = modules.get(entry.file) as LoadedModule;
    const teaPackage = teaPackageOf(module.file);
    const declare = (
      name: string,
      holder: ts.Type,
      exportName: string,
      exclude?: Set<string>,
    ): TypeDeclaration[] => {
      const provider = `module:${specifierOf(entry, request.root)}#${exportName}`;
      const { methods, properties } = reader.members(holder, name, { provider, exclude });
      const empty = methods.length + properties.length === 0;
      return empty ? [] : [{ name, kind: 'class', staticMethods: methods, staticProperties: properties }];
    };

    const types = [...module.exports].filter(
      ([, { flags }]) => flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum),
    );
    const classes = types.filter(([, { flags }]) => flags & ts.SymbolFlags.Class);
    return [
      ...declare(
        isPath(entry) ? teaPackage : toPackageName(entry.specifier),
        module.values,
        '',
        new Set(['default', ...types.map(([exportName]) => exportName)]),
      ),
      ...classes.flatMap(([exportName, symbol]) => {
        const bean = contextClasses.has(symbol) ? undefined : reader.include(symbol);
        return declare(bean ?? `${teaPackage}.${exportName}`, checker.getTypeOfSymbol(symbol), exportName);
      }),
    ];
  });
}

/** A specifier for the module that is the same on every machine that has the site. */
function specifierOf(entry: Entry, root: string): string {
  return isPath(entry) ? `./${path.relative(root, entry.file).replaceAll(path.sep, '/')}` : entry.specifier;
}
