import type { TypeDeclaration } from '@samovar/runtime';
import path from 'node:path';
import ts from 'typescript';
import type { Entry, LoadedModule, LoadedProgram } from '../program/load';
import { teaPackageOf } from '../program/origins';
import type { TypeReader } from '../types/reader';
import type { Request } from './request';

/**
 * What templates may call in the modules of `template.imports`: the static members of their classes,
 * and their functions and constants as statics of a type that has the name of the module's package.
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
    const teaPackage = teaPackageOf(entry.file);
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
        teaPackage,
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

/** A name for the module that holds on every machine that has the site. */
function specifierOf({ file, specifier, base }: Entry, root: string): string {
  const isPath = /^\.{1,2}[\\/]/.test(specifier) || file.startsWith(path.resolve(base, specifier));
  return isPath ? `./${path.relative(root, file).replaceAll(path.sep, '/')}` : specifier;
}
