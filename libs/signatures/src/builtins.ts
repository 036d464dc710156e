import { SamovarError, formatWarning } from '@samovar/common';
import {
  type BuiltinApplication,
  type Callable,
  type Declarations,
  type TypeDeclaration,
  isCore,
} from '@samovar/runtime';
import path from 'node:path';
import ts from 'typescript';
import { Inputs } from './program/inputs';
import { ProgramLoader } from './program/load';
import { Origins } from './program/origins';
import { TypeReader } from './types/reader';
import { declaredName, docOf, placeOf, tagsOf } from './types/symbols';

/**
 * Declares the built-in functions and types from the classes that `files` export. Tags on a class say
 * what its members are: `@application NAME` (with `@optional` if a site must ask for it),
 * `@membersOf TYPE` or `@staticsOf TYPE`.
 *
 * @throws SamovarError if any member cannot be declared: unlike a site's, that is a bug of ours.
 */
export function readBuiltins(files: readonly string[]): Declarations {
  const entries = files.map((file) => ({ file, specifier: file, base: path.dirname(file) }));
  const { checker, modules } = new ProgramLoader(new Inputs()).load(entries, { nodeTypes: true });
  const builtins = new Builtins(checker);
  for (const module of modules.values()) module.exports.forEach((symbol) => builtins.add(symbol));
  return builtins.finish();
}

class Builtins {
  private readonly reader: TypeReader;
  private readonly applications = new Map<string, BuiltinApplication>();
  private readonly additions: TypeDeclaration[] = [];

  constructor(private readonly checker: ts.TypeChecker) {
    this.reader = new TypeReader(checker, new Origins([]), true);
  }

  add(symbol: ts.Symbol): void {
    const tagged = ['application', 'membersOf', 'staticsOf', 'teaName'].some(
      (tag) => tagsOf(symbol, tag).length > 0,
    );
    if (!tagged) {
      throw new SamovarError(`${symbol.name} is exported as a provider but does not say what it provides`, {
        place: placeOf(symbol.declarations?.[0]),
        remedy: 'Tag it with @application, @membersOf or @staticsOf.',
      });
    }
    const type = this.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
    const owner = `samovar.${declaredName(symbol)}`;
    const provider = `builtin:${declaredName(symbol)}`;
    const variables = type.typeParameters ?? [];

    if (tagsOf(symbol, 'teaName').length > 0) this.reader.include(symbol);
    for (const name of tagsOf(symbol, 'application')) {
      this.addFunctions(
        name,
        symbol,
        this.reader.members(type, owner, { provider, methodsOnly: true }).methods,
      );
    }
    for (const name of tagsOf(symbol, 'membersOf')) {
      const { methods } = this.reader.members(
        type,
        owner,
        { provider, methodsOnly: true, receiver: true },
        variables,
      );
      const typeParameters =
        variables.length > 0 ? variables.map((variable) => variable.symbol.name) : undefined;
      this.additions.push({ name, kind: 'class', typeParameters, methods });
    }
    for (const name of tagsOf(symbol, 'staticsOf')) {
      const { methods, properties } = this.reader.members(type, owner, { provider });
      this.additions.push({ name, kind: 'class', staticMethods: methods, staticProperties: properties });
    }
  }

  finish(): Declarations {
    const problems = this.reader.drain();
    if (problems.length > 0) throw new SamovarError(problems.map(formatWarning).join('\n'));

    const { types } = this.reader.finish();
    const kinds = new Map(types.map(({ name, kind }) => [name, kind]));
    const additions = this.additions.map((type) => ({ ...type, kind: kinds.get(type.name) ?? type.kind }));
    const applications = [...this.applications.values()];
    return {
      applications: [
        ...applications.filter(isCore),
        ...applications.filter((application) => !isCore(application)),
      ],
      types: [...types, ...additions],
    };
  }

  private addFunctions(name: string, provider: ts.Symbol, functions: readonly Callable[]): void {
    const earlier = this.applications.get(name);
    this.applications.set(name, {
      name,
      functions: [...(earlier?.functions ?? []), ...functions],
      doc: earlier?.doc ?? docOf(provider, this.checker),
      optional: earlier?.optional ?? (tagsOf(provider, 'optional').length > 0 || undefined),
    });
  }
}
