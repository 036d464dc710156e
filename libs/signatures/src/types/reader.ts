import type { Warning } from '@samovar/common';
import type { TypeDeclaration } from '@samovar/runtime';
import ts from 'typescript';
import type { Origin, Origins } from '../program/origins';
import { Catalogue, type Entry, type Scope } from './catalogue';
import { type MemberOptions, MemberReader, type Members } from './members';
import { UnsupportedType, distinct } from './refs';
import { addStructuralSupertypes } from './structural';
import { declaredName, docOf, fileOf } from './symbols';
import { Translator } from './translator';

/**
 * A type deeper than this keeps its name but has no members, so that one import does not declare thousands
 * of types.
 */
const MAX_DEPTH: Readonly<Record<Origin, number>> = {
  own: Infinity,
  samovar: Infinity,
  package: 3,
  platform: 2,
};

/** Reads members, and declares every type that they reach. */
export class TypeReader {
  private readonly catalogue = new Catalogue();
  private readonly translator: Translator;
  private readonly memberReader: MemberReader;
  private readonly declared = new Map<Entry, Members>();
  private readonly roots: Members[] = [];

  /** @param native whether these are built-ins, which take values as the runtime holds them */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
    private readonly native: boolean,
  ) {
    this.translator = new Translator(checker, origins, this.catalogue, native);
    this.memberReader = new MemberReader(checker, origins, this.translator, native);
  }

  /** Whether some type came out as `any`, which loading more declarations may cure. */
  get sawAny(): boolean {
    return this.translator.anyCount > 0;
  }

  /** The members of a provider. `name` is the qualified name that their anonymous types start from. */
  members(type: ts.Type, name: string, options: MemberOptions, variables: readonly ts.Type[] = []): Members {
    const members = this.memberReader.read(type, { ...rootScope(name), variables }, options);
    this.roots.push(members);
    return members;
  }

  /** Declares a class, interface, enum or alias that no signature need name. Gives its Tea name, if it has one. */
  include(symbol: ts.Symbol): string | undefined {
    const declaresType =
      ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum | ts.SymbolFlags.TypeAlias;
    if (!(symbol.flags & declaresType)) return undefined;
    try {
      const declared = this.checker.getDeclaredTypeOfSymbol(symbol);
      const name = `${this.origins.teaPackageOf(fileOf(symbol) as string)}.${declaredName(symbol)}$item`;
      const type = this.translator.value(declared, rootScope(name));
      return type.kind === 'class' && this.catalogue.named(type.name) ? type.name : undefined;
    } catch (error) {
      if (error instanceof UnsupportedType) return undefined;
      throw error;
    }
  }

  /** Reads the members of all the types reached so far, and gives the warnings about them. */
  drain(): Warning[] {
    for (let entry = this.catalogue.next(); entry; entry = this.catalogue.next()) {
      if (entry.kind === 'enum' || entry.depth > MAX_DEPTH[entry.origin]) continue;
      const { properties, methods } = this.memberReader.read(entry.type, entry);
      // A platform method with no result is left out, because it exists for a side effect, such as closing
      // a socket.
      const harmless = methods.filter(
        ({ returns }) => entry.origin !== 'platform' || returns.kind !== 'void',
      );
      this.declared.set(entry, { properties, methods: harmless });
    }
    return distinct(this.memberReader.warnings.splice(0));
  }

  types(): TypeDeclaration[] {
    this.drain();
    if (!this.native)
      addStructuralSupertypes(this.catalogue, [...this.roots, ...this.declared.values()], this.checker);
    return this.catalogue.entries().map((entry) => this.declare(entry));
  }

  private declare(entry: Entry): TypeDeclaration {
    const { name, kind, symbol, variables, supertypes } = entry;
    const constructorName = symbol && kind === 'class' ? declaredName(symbol) : undefined;
    return {
      name,
      kind,
      constructorName: name.endsWith(`.${constructorName}`) ? undefined : constructorName,
      typeParameters: variables.length > 0 ? variables.map((variable) => variable.symbol.name) : undefined,
      supertypes: supertypes.length > 0 ? supertypes : undefined,
      ...this.declared.get(entry),
      constants: symbol && kind === 'enum' ? this.constantsOf(symbol) : undefined,
      doc: symbol && docOf(symbol, this.checker),
    };
  }

  /** A member whose value is computed at run time cannot be known here, and is left out. */
  private constantsOf(symbol: ts.Symbol): TypeDeclaration['constants'] {
    return (symbol.declarations ?? [])
      .flatMap((declaration) => (ts.isEnumDeclaration(declaration) ? declaration.members : []))
      .flatMap((member) => {
        const value = this.checker.getConstantValue(member);
        return value === undefined ? [] : [{ name: (member.name as ts.Identifier).text, value }];
      });
  }
}

function rootScope(name: string): Scope {
  return { name, variables: [], origin: 'own', depth: 0 };
}
