import type { Warning } from '@samovar/common';
import type { AliasDeclaration, TypeDeclaration } from '@samovar/runtime';
import ts from 'typescript';
import type { Origin, Origins } from '../program/origins';
import { applyAliases } from './aliases';
import { Bounds } from './bounds';
import { Catalogue, type Entry, type Scope } from './catalogue';
import { type MemberOptions, MemberReader, type Members } from './members';
import { UnsupportedType, distinct } from './refs';
import { addStructuralSupertypes } from './structural';
import { declaredName, docOf, fileOf, placeOf } from './symbols';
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
  private readonly aliases = new Map<ts.Symbol, AliasDeclaration>();
  private readonly catalogue = new Catalogue();
  private readonly bounds: Bounds;
  private readonly translator: Translator;
  private readonly memberReader: MemberReader;
  private readonly declared = new Map<Entry, Members>();
  private readonly roots: Members[] = [];

  /**
   * @param native whether these are built-ins, which take values as the runtime holds them
   * @param onAny called when a type comes out as `any`, which loading more declarations may cure
   */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
    private readonly native: boolean,
    onAny?: () => void,
  ) {
    this.bounds = new Bounds(checker, origins);
    this.translator = new Translator(checker, origins, this.catalogue, this.bounds, native);
    this.translator.onAny = onAny;
    this.memberReader = new MemberReader(checker, origins, this.translator, this.bounds, native);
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
      const name = `${this.origins.teaPackageOf(fileOf(symbol) as string)}.${declaredName(symbol)}`;
      const type = this.translator.value(declared, { ...rootScope(`${name}$item`), source: symbol });
      if (isPlainAlias(symbol)) {
        const location = this.origins.locate(placeOf(symbol.declarations?.[0]));
        this.aliases.set(symbol, { name, type, doc: docOf(symbol, this.checker), location });
      }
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
      const members = this.memberReader.read(entry.type, { ...entry, owner: entry });
      // A platform method with no result is left out, because it exists for a side effect, such as closing
      // a socket.
      const harmless = members.methods.filter(
        ({ returns }) => entry.origin !== 'platform' || returns.kind !== 'void',
      );
      this.declared.set(entry, { ...members, methods: harmless });
    }
    return distinct(this.memberReader.warnings.splice(0));
  }

  /** Declares every type that has been reached. No more members may be read after this. */
  finish(): { types: TypeDeclaration[]; aliases: AliasDeclaration[]; warnings: Warning[] } {
    this.drain();
    if (!this.native) {
      const finite = this.catalogue.entries().filter(({ source }) => !this.bounds.isExceededBy(source));
      addStructuralSupertypes(
        this.catalogue,
        finite,
        [...this.roots, ...this.declared.values()],
        this.checker,
      );
    }
    const types = this.catalogue.entries().map((entry) => this.declare(entry));
    const aliases = [...this.aliases.values()];
    applyAliases(aliases, this.catalogue, [types, aliases, this.roots]);
    return { types, aliases, warnings: this.bounds.warnings() };
  }

  private declare(entry: Entry): TypeDeclaration {
    const { name, kind, symbol, variables, supertypes, cases, source } = entry;
    const { properties, methods, isWhole = true } = this.declared.get(entry) ?? {};
    const constructorName = symbol && kind === 'class' ? declaredName(symbol) : undefined;
    return {
      name,
      kind,
      constructorName: name.endsWith(`.${constructorName}`) ? undefined : constructorName,
      typeParameters: variables.length > 0 ? variables.map((variable) => variable.symbol.name) : undefined,
      supertypes: supertypes.length > 0 ? supertypes : undefined,
      properties,
      methods,
      constants: symbol && kind === 'enum' ? this.constantsOf(symbol) : undefined,
      cases,
      cutShortAt: isWhole ? undefined : (source ?? symbol)?.name,
      lacksText: this.lacksText(entry) || undefined,
      doc: symbol && docOf(symbol, this.checker),
      location: this.origins.locate(placeOf((symbol ?? entry.type.getSymbol())?.declarations?.[0])),
    };
  }

  /** JavaScript's and Node's own types often have a `toString` that they do not declare, as `Error` does. */
  private lacksText(entry: Entry): boolean {
    if (this.native || entry.origin === 'platform' || !this.declared.has(entry)) return false;
    return !entry.type.getProperties().some(({ name }) => name === 'toString');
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

/** Whether a symbol is a type alias without type parameters. */
function isPlainAlias({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some(
    (each) =>
      (ts.isTypeAliasDeclaration(each) || ts.isJSDocTypedefTag(each)) &&
      ts.getEffectiveTypeParameterDeclarations(each).length === 0,
  );
}

function rootScope(name: string): Scope {
  return { name, variables: [], origin: 'own', depth: 0 };
}
